import { expect, test } from 'vitest';
import { toSpreadsheet } from '../../../../server/formats/files/spreadsheet.ts';

test('names stay text, negative numbers stay numbers, and no column is lost', () => {
  expect(
    toSpreadsheet([
      { node: '=A1', level: -3 },
      { node: '-Zoë', heard: false },
    ]),
  ).toBe("\uFEFFnode,level,heard\n'=A1,-3,\n'-Zoë,,0\n");
});
