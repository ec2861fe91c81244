import { buffer } from 'node:stream/consumers';
import readExcelFile from 'read-excel-file/node';
import type { Sheet } from './workbook.ts';

// A program of its own: it takes a workbook on its input, and prints the sheets as JSON.

function textOf(cell: unknown): string {
  return cell instanceof Date ? cell.toISOString() : String(cell ?? '');
}

const found = await readExcelFile(await buffer(process.stdin));
const sheets: Sheet[] = found.map(({ sheet, data }) => ({
  name: sheet,
  rows: data.map((row) => row.map(textOf)),
}));
process.stdout.write(JSON.stringify(sheets));
