import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import { parseGraph } from '../../../../shared/files/graphs/parse.ts';
import { zipOf } from '../../../support/archives.ts';
import { beeproom, scratchFile } from '../../../support/cli.ts';

const LINKS = [
  ['Links of the hall'],
  [],
  ['hour', 'tx', 'rx', 'rssi'],
  [9, 'Lee, Ann', 2, -60.5],
  [10, 2, '#3', -71],
];
const SEATS = [
  ['name', 'x', 'y'],
  ['a', 0, 0],
  ['b', 0.5, 0],
  ['c', 4, 0],
];

function workbookOf(sheets: Record<string, unknown[][]>): Promise<Buffer> {
  return writeExcelFile(
    Object.entries(sheets).map(([sheet, data]) => ({ sheet, data })),
  ).toBuffer();
}

async function graphIn(workbook: Buffer, ...options: string[]) {
  const { stdout } = await beeproom('graph', scratchFile('g.xlsx', workbook), '--json', ...options);
  return JSON.parse(stdout);
}

test('a sheet is read as any table is', async () => {
  const graph = await graphIn(await workbookOf({ Sheet1: LINKS }));
  expect(graph).toMatchObject({ names: ['Lee, Ann', '2', '#3'], edges: 2 });
});

test('of several sheets, the one that is named for what is wanted is read', async () => {
  const workbook = await workbookOf({ About: [['Made up']], Nodes: SEATS, Edges: LINKS });
  const { notes } = await graphIn(workbook);
  expect(notes[0]).toBe('The sheet "Edges" was read, and not "About" or "Nodes".');
  expect(await graphIn(workbook, '--radius', '1')).toMatchObject({ nodes: 3, edges: 1 });
});

test('a number with three decimals is the number that its cell holds', async () => {
  const workbook = await workbookOf({ Sheet1: [SEATS[0], ['a', 0, 0], ['b', 1.125, 0]] });
  expect((await graphIn(workbook, '--radius', '2')).edges).toBe(1);
});

test('a damaged workbook is refused with advice', async () => {
  const workbook = (await workbookOf({ Sheet1: LINKS })).fill(0, 100, 1500);
  const { code, stderr } = await beeproom('graph', scratchFile('g.xlsx', workbook));
  expect(code).toBe(2);
  expect(stderr).toContain('The workbook is damaged. Save the sheet as CSV.');
});

test('a stray cell in the far corner is refused, and no cell is made for the gap', async () => {
  const parts = unzipSync(await workbookOf({ Sheet1: [[1, 2]] }));
  const sheet = 'xl/worksheets/sheet1.xml';
  const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
  const workbook = zipOf({
    ...parts,
    [sheet]: strFromU8(parts[sheet]).replace('</sheetData>', corner),
  });
  const { code, stderr } = await beeproom('graph', scratchFile('g.xlsx', workbook));
  expect([code, stderr]).toEqual([2, expect.stringContaining('a stray cell')]);
});

test('a page with no server asks for CSV', async () => {
  const workbook = await workbookOf({ Sheet1: LINKS });
  expect(() => parseGraph(workbook, 'g.xlsx')).toThrow('Save the sheet as CSV');
});
