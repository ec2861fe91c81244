import { expect, test } from 'vitest';
import { dataTable, figure, htmlPage } from '../../../../shared/files/report/page.ts';

test("users' text stays text in titles, tables and attributes", () => {
  const text = '"><b onload="x">';
  const plot = { title: text, x: { label: 'x' }, y: { label: 'y' }, series: [] };
  const page = htmlPage(text, dataTable([text], [[text]]) + figure(text, plot));
  expect(page).not.toMatch(/<b |(alt|download)=""/);
  expect(page).toContain('<td>"&#62;&#60;b onload="x"&#62;</td>');
});
