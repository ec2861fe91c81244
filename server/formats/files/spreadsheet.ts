import { stringify } from 'csv-stringify/sync';
import { oneLine } from '../../../shared/plain-text.ts';

/** Without it, Excel does not read the names as UTF-8. */
export const BYTE_ORDER_MARK = '\uFEFF';

/** A leading apostrophe keeps a spreadsheet from running a name as a formula. */
export function asText(name: string): string {
  const text = oneLine(name);
  return /^\s*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
}

/** CSV with a column for each key that any row has. */
export function toSpreadsheet(rows: object[]): string {
  const columns = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) columns.add(key);
  const cast = { string: asText, boolean: (value: boolean) => String(Number(value)) };
  return BYTE_ORDER_MARK + stringify(rows, { header: true, columns: [...columns], cast });
}
