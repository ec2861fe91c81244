import { CsvError, parse } from 'csv-parse/sync';
import { faultAt } from './draft.ts';

export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  rows: Row[];
  /** White space alone parts the cells. */
  spaced: boolean;
  notes: string[];
}

const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 200;
export const COMMENT = /^\s*(#|%|\/\/)/;
/** NetworkX ends each line of an edge list with a dictionary. */
export const ATTRIBUTES = /[ \t,;|]\{(['"].*)?\}\s*$/;
const SIMPLY_QUOTED = /(?<![^\t,;|])"([\w.-]*)"(?![^\t,;|])/g;
const ARROW = /^(--?|<?--?>|→)$/;

/** Takes a decimal comma too. NaN for anything but a plain number. */
export function numberOf(cell = ''): number {
  if (/^\d+$/.test(cell)) return Number(cell);
  const text = cell.replace(',', '.').replace('\u2212', '-');
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

export const isNumber = (cell?: string) => !Number.isNaN(numberOf(cell));

/** The separator on most lines. Undefined if white space alone parts the cells. */
function findSeparator(lines: string[]): string | undefined {
  const sample = lines
    .filter((line) => line.trim())
    .slice(0, SAMPLE_LINES)
    .map((line) => line.replace(/"[^"]*"/g, 'q').trim());
  const count = (fits: (line: string) => boolean) => sample.filter(fits).length;
  const counts = SEPARATORS.map((mark) => count((line) => line.includes(mark)));
  const most = Math.max(...counts);
  const numbers = count((line) => /^\d+ +-?\d/.test(line));
  const words = count((line) => line.includes(' ') && !/[\t;|,]/.test(line));
  return most === 0 || numbers >= most || words > 2 * most
    ? undefined
    : SEPARATORS[counts.indexOf(most)];
}

export function splitOnSpace(content: string): string[] {
  if (!/[^\w \t.]/.test(content)) return content.match(/\S+/g) ?? [];
  const words = content.replace(/\s#\s.*/, '').match(/"[^"]*"|\S+/g) ?? [];
  return words.filter((word) => !ARROW.test(word)).map((word) => word.replace(/^"(.*)"$/, '$1'));
}

function splitOn(delimiter: string, lines: string[]): Row[] {
  // The parser is five times slower, and needed only for quotation marks.
  if (!lines.some((line) => /"/.test(line.replace(SIMPLY_QUOTED, '')))) {
    const cellOf = (cell: string) => cell.trim().replace(SIMPLY_QUOTED, '$1');
    return lines.map((content, index) => ({
      line: index + 1,
      cells: content.split(delimiter).map(cellOf),
    }));
  }
  const rows: Row[] = [];
  try {
    parse(lines.join('\n'), {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      on_record(cells: string[], { lines: line }) {
        rows.push({ line, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw faultAt((rows.at(-1)?.line ?? 0) + 1, 'A quotation mark is opened and not closed.');
  }
  return rows;
}

/** Splits a table into cells, leaving out comments, empty rows and empty outer columns. */
export function tableOf(text: string): Table {
  const notes: string[] = [];
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const raw = text.split('\n');
  const lines = raw.map((line, index) =>
    COMMENT.test(line) || (declared && index === 0) ? '' : line.trimEnd().replace(ATTRIBUTES, ''),
  );
  const start = lines.findIndex(Boolean);
  const doubtful = raw.findIndex((line, index) => index > start && /^[#%]\w/.test(line));
  if (doubtful >= 0) notes.push(`Line ${doubtful + 1} was read as a comment. Quote it if a name.`);

  const separator = declared ?? findSeparator(lines);
  const all = separator
    ? splitOn(separator, lines)
    : lines.map((content, index) => ({ line: index + 1, cells: splitOnSpace(content) }));
  const rows = all.filter(({ cells }) => cells.some(Boolean));
  for (const { cells } of rows) while (cells.at(-1) === '') cells.pop();
  while (rows.length > 0 && rows.every(({ cells }) => cells[0] === '')) {
    for (const { cells } of rows) cells.shift();
  }
  // R's write.table has no heading over its quoted row names.
  const [header, ...body] = rows;
  const lacksCorner =
    body.length > 0 && body.every(({ cells }) => cells.length === header!.cells.length + 1);
  if (lacksCorner && raw[header!.line - 1]![0] === '"') header!.cells.unshift('');
  return { rows, spaced: !separator, notes };
}
