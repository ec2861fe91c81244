import { spawnSync } from 'node:child_process';
import { stringify } from 'csv-stringify/sync';
import { InputError } from '../../../shared/input-error.ts';
import { builtScript } from '../../runtime/built-pages.ts';

export interface Sheet {
  name: string;
  rows: string[][];
}

const READER = builtScript('server/formats/graphs/workbook-reader.js');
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
  if (status === 1) throw new InputError('The workbook is damaged. Save the sheet as CSV.');
  throw new InputError(
    'The workbook is too large, or has a stray cell far from the table. Remove that, or save the sheet as CSV.',
  );
}

/** One sheet as CSV: the first that is named for what is wanted, or else the first. */
export function sheetAsText(
  workbook: Uint8Array,
  wanted: 'edges' | 'positions',
  maxBytes: number,
): { name: string; text: string; notes: string[] } {
  const sheets = sheetsIn(workbook, maxBytes).filter(({ rows }) => rows.length > 0);
  const title = wanted === 'edges' ? /edge|link|matrix|adjacency/i : /position|node|vertices|seat/i;
  const sheet = sheets.find(({ name }) => title.test(name)) ?? sheets[0];
  if (!sheet) throw new InputError('The workbook is empty.');
  const others = sheets.filter((other) => other !== sheet).map(({ name }) => `"${name}"`);
  const note = `The sheet "${sheet.name}" was read, and not ${others.join(' or ')}.`;
  return {
    name: sheet.name,
    text: stringify(sheet.rows, { quoted_match: /[ \t;|]|^[#%*]/ }),
    notes: others.length > 0 ? [note] : [],
  };
}
