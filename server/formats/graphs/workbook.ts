import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { stringify } from 'csv-stringify/sync';
import { InputError } from '../../../shared/input-error.ts';

export interface Sheet {
  name: string;
  rows: string[][];
}

const READER = fileURLToPath(new URL('./workbook-reader.js', import.meta.url));
const MOST_HEAP_MB = 2048;
const PATIENCE_MS = 120_000;

/** The library is asynchronous, and `readGraph` is not. A process also bounds what a file can unpack to. */
function sheetsIn(workbook: Uint8Array, maxBytes: number): Sheet[] {
  const { status, stdout, error } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${MOST_HEAP_MB}`, READER],
    { input: workbook, encoding: 'utf8', maxBuffer: maxBytes, timeout: PATIENCE_MS },
  );
  if (status === 0 && !error) return JSON.parse(stdout);
  const cause = status === 1 ? 'is damaged' : 'is too large';
  throw new InputError(`The workbook ${cause}. Save the sheet as CSV.`);
}

/** One sheet as tab-separated text: the first that is named for what is wanted, or else the first. */
export function sheetAsText(
  workbook: Uint8Array,
  wanted: 'edges' | 'positions',
  maxBytes: number,
): { text: string; notes: string[] } {
  const sheets = sheetsIn(workbook, maxBytes).filter(({ rows }) => rows.length > 0);
  const title = wanted === 'edges' ? /edge|link|matrix|adjacency/i : /position|node|vertices|seat/i;
  const sheet = sheets.find(({ name }) => title.test(name)) ?? sheets[0];
  if (!sheet) throw new InputError('The workbook is empty.');
  const others = sheets.filter((other) => other !== sheet).map(({ name }) => `"${name}"`);
  const note = `The sheet "${sheet.name}" was read, and not ${others.join(' or ')}.`;
  return {
    text: stringify(sheet.rows, { delimiter: '\t', quoted_match: /[ ,;|]|^[#%]/ }),
    notes: others.length > 0 ? [note] : [],
  };
}
