import { buffer } from 'node:stream/consumers';
import readExcelFile from 'read-excel-file/node';
import { entriesOf } from '../files/archive.ts';
import type { Sheet } from './workbook.ts';

// A program of its own: it takes a workbook on its input, and prints the sheets as JSON.

/** The library makes a cell for every place up to the last row and column that are in use. */
const MOST_CELLS = 10_000_000;
const MOST_XML_BYTES = 100_000_000;
/** An error that is thrown gives 1. */
const EXIT_TOO_LARGE = 2;
const FILLED_CELL = /<(?:\w+:)?c\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!\/)>/g;

function cellsIn(sheet: string): number {
  let [columns, rows] = [0, 0];
  for (const [, letters, row] of sheet.matchAll(FILLED_CELL)) {
    const column = [...letters!].reduce(
      (sum, letter) => 26 * sum + Number.parseInt(letter, 36) - 9,
      0,
    );
    columns = Math.max(columns, column);
    rows = Math.max(rows, Number(row));
  }
  return columns * rows;
}

async function isTooLarge(workbook: Buffer): Promise<boolean> {
  let [bytes, cells] = [0, 0];
  for await (const part of entriesOf('workbook.zip', workbook)) {
    if (!part.path.endsWith('.xml')) continue;
    bytes += part.bytes;
    if (bytes > MOST_XML_BYTES) return true;
    if (part.path.includes('worksheets/')) cells += cellsIn(String(await part.read()));
  }
  return cells > MOST_CELLS;
}

function textOf(cell: unknown): string {
  return cell instanceof Date ? cell.toISOString() : String(cell ?? '');
}

// The library cuts a sheet into pieces that each take 7 ms, and recurses once for each. On a large
// sheet that overflows the stack. While its clock stands still, each piece is twice the last.
Date.now = () => 0;

const workbook = await buffer(process.stdin);
if (await isTooLarge(workbook)) process.exit(EXIT_TOO_LARGE);
const found = await readExcelFile(workbook);
const sheets: Sheet[] = found.map(({ sheet, data }) => ({
  name: sheet,
  rows: data.map((row) => row.map(textOf)),
}));
process.stdout.write(JSON.stringify(sheets));
