import { faultAt } from '../text/line-fault.ts';
import type { Row } from './table.ts';

/** A way to write numbers, named for its decimal mark. Each groups thousands with the other's mark. */
type Spelling = 'point' | 'comma';

const PATTERNS: Record<Spelling, RegExp> = {
  point: /^[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?)$/i,
  comma: /^[-+]?(\d+(,\d+)?(e[-+]?\d+)?|[1-9]\d{0,2}([. '’]\d{3})+(,\d+)?)$/i,
};
const DIGITS = /^\d+$/;

/** What a spreadsheet shows for a formula that failed, and what programs write for a gap. */
export const SPREADSHEET_ERROR = /^(#[A-Z/0]+[!?]|#N\/A|#NV|Err:\d+)/;
const GAP = /^(n\/?a|nan|null|none|[-+]?inf(inity)?|[-?])$/i;

export function standsForNoValue(cell: string): boolean {
  return GAP.test(cell) || SPREADSHEET_ERROR.test(cell);
}

/** NaN if the cell is no number in this spelling. */
function valueIn(spelling: Spelling, cell: string): number {
  if (DIGITS.test(cell)) return Number(cell);
  const text = cell.normalize('NFKC').replace('\u2212', '-');
  if (!PATTERNS[spelling].test(text)) return Number.NaN;
  if (spelling === 'point') return Number(text.replace(/[, '’]/g, ''));
  return Number(text.replace(/[. '’]/g, '').replace(',', '.'));
}

/** In either spelling. It tells a number from a word and zero from the rest, but may be 1,000 times off. */
export function roughNumber(cell = ''): number {
  const value = valueIn('point', cell);
  return Number.isNaN(value) ? valueIn('comma', cell) : value;
}

export const isNumber = (cell?: string) => !Number.isNaN(roughNumber(cell));

interface Sighting {
  line: number;
  cell: string;
}

/** The first cell of a column that has only the one spelling, or has a different value in each. */
type Evidence = Partial<Record<Spelling | 'either', Sighting>> & { hasBareNumber?: true };

function evidenceIn(rows: Iterable<Row>, columns: readonly number[]): Evidence[] {
  const all = columns.map((): Evidence => ({}));
  for (const { line, cells } of rows) {
    for (const [at, column] of columns.entries()) {
      const [evidence, cell] = [all[at]!, cells[column] ?? ''];
      const [point, comma] = [valueIn('point', cell), valueIn('comma', cell)];
      if (point === comma) evidence.hasBareNumber = true;
      else if (Number.isNaN(point) && Number.isNaN(comma)) continue;
      else if (Number.isNaN(comma)) evidence.point ??= { line, cell };
      else if (Number.isNaN(point)) evidence.comma ??= { line, cell };
      else evidence.either ??= { line, cell };
    }
  }
  return all;
}

/** A column's own cells decide its spelling. If they allow both, those of the other columns do. */
function spellingOf(own: Evidence, all: Evidence[], mayGroupWithPoints: boolean): Spelling {
  const { point, comma, either } = own;
  if (point && comma) {
    throw faultAt(
      comma.line,
      `"${comma.cell}" has a decimal comma, but "${point.cell}" in line ${point.line} has a decimal point. Use one of the two.`,
    );
  }
  const shown = (['point', 'comma'] as const).filter((spelling) =>
    (point || comma ? [own] : all).some((evidence) => evidence[spelling]),
  );
  if (shown.length === 1 || !either) return shown[0] ?? 'point';
  // 1.250 is how programs print a fraction. Only beside a bare 750 may it be a grouped 1250.
  if (!either.cell.includes(',') && !(mayGroupWithPoints && own.hasBareNumber)) return 'point';
  const values = [valueIn('point', either.cell), valueIn('comma', either.cell)];
  throw faultAt(
    either.line,
    `"${either.cell}" may be ${values.join(' or ')}, and no other cell shows which. Write a whole number with digits alone, and a fraction with fewer or more than three decimals.`,
  );
}

/**
 * For each of these columns, what turns its cells into numbers, or into NaN. The spelling is decided
 * once for a column. `mayGroupWithPoints`: it has the separator of a spreadsheet that writes 1.250 for 1250.
 */
export function numberReaders(
  rows: Iterable<Row>,
  columns: readonly number[],
  mayGroupWithPoints: boolean,
): ((cell?: string) => number)[] {
  const all = evidenceIn(rows, columns);
  return all.map((evidence) => {
    const spelling = spellingOf(evidence, all, mayGroupWithPoints);
    return (cell = '') => valueIn(spelling, cell);
  });
}

/**
 * For a column of names, of which these are a sample. If all are whole numbers, `1.0`, `1e3` and
 * `1 000` are written in plain digits, as a spreadsheet or floating point may have respelled them.
 */
export function nameReader(sample: readonly string[]): (cell: string) => string {
  const isClearlyPointed = (cell: string) => isNumber(cell) && Number.isNaN(valueIn('comma', cell));
  const hasPoints = sample.some(isClearlyPointed);
  // Where nothing shows whether 1.000 is 1 or 1000, it stays as it is written.
  function wholeIn(cell: string): number | undefined {
    // No program pads a number that has an exponent. 00E1 is an address.
    if (/^0\d+e/i.test(cell)) return undefined;
    const [point, comma] = [valueIn('point', cell), valueIn('comma', cell)];
    const isClear = hasPoints || point === comma || Number.isNaN(point + comma);
    return isClear && Number.isSafeInteger(roughNumber(cell)) ? roughNumber(cell) : undefined;
  }
  if (!sample.every((cell) => cell === '' || wholeIn(cell) !== undefined)) return (cell) => cell;
  return (cell) => (DIGITS.test(cell) ? cell : String(wholeIn(cell) ?? cell));
}
