import { InputError } from '../../input-error.ts';
import { numberOf, type Row } from './rows.ts';

/** `whole` numbers may be names. A `measure` has fractions or negative numbers, and a `flag` is true or false. */
export type ColumnKind = 'whole' | 'measure' | 'time' | 'flag' | 'word';

const TIME =
  /^(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4})([ T].*)?$|^\d\d?:\d\d:\d\d([.,]\d+)?$/;
const SAMPLE_ROWS = 200;
const SHOWN = { columns: 16, cells: 3, characters: 24 };

export function kindOf(cell: string): ColumnKind {
  const number = numberOf(cell);
  if (!Number.isNaN(number)) return Number.isInteger(number) && number >= 0 ? 'whole' : 'measure';
  if (TIME.test(cell)) return 'time';
  return /^(true|false)$/i.test(cell) ? 'flag' : 'word';
}

/** One column of a table, under its header. */
export class Column {
  /** From 0. */
  readonly index: number;
  /** Undefined in a table with no header. */
  readonly heading?: string;
  readonly rows: Row[];
  /** What most of its first cells hold. */
  readonly kind: ColumnKind;
  #names?: Set<string>;

  constructor(index: number, rows: Row[], heading?: string) {
    this.index = index;
    this.heading = heading;
    this.rows = rows;
    const sample = rows.slice(0, SAMPLE_ROWS).flatMap(({ cells }) => cells[index] || []);
    const kinds = sample.map(kindOf);
    const count = (kind: ColumnKind) => kinds.filter((one) => one === kind).length;
    const byCount: ColumnKind[] = ['word', 'whole', 'measure', 'time', 'flag'];
    this.kind = byCount.sort((a, b) => count(b) - count(a))[0]!;
  }

  /** Its different values. */
  get names(): ReadonlySet<string> {
    if (!this.#names) {
      this.#names = new Set(this.rows.map((row) => this.nameIn(row)));
      this.#names.delete('');
    }
    return this.#names;
  }

  /** Whether each row has a value of its own. */
  get isUnique(): boolean {
    return this.names.size === this.rows.length;
  }

  /** 1.0 and 1 are one name. */
  nameIn({ cells }: Row): string {
    const cell = cells[this.index] ?? '';
    return this.kind === 'whole' && /[.e]/i.test(cell) ? String(numberOf(cell)) : cell;
  }
}

export function columnsOf(rows: Row[], header?: Row): Column[] {
  const widths = rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells.length);
  const length = Math.max(2, header?.cells.length ?? 0, ...widths);
  return Array.from({ length }, (_, index) => new Column(index, rows, header?.cells[index]));
}

/** A line for each column, with its number, its heading and its first values. */
export function showColumns(columns: Column[]): string {
  const short = (text: string) =>
    text.length > SHOWN.characters ? `${text.slice(0, SHOWN.characters)}…` : text;
  const lines = columns.slice(0, SHOWN.columns).map(({ index, heading, rows }) => {
    const values = rows.slice(0, SHOWN.cells).map(({ cells }) => short(cells[index] ?? ''));
    const title = heading ? ` (${short(heading)})` : '';
    return `  column ${index + 1}${title}: ${values.join(', ')}`;
  });
  const more = columns.length - lines.length;
  return [...lines, ...(more > 0 ? [`  and ${more} more`] : [])].join('\n');
}

/** Names columns for a note, as in `"tx" and "rx"`. */
export function nameColumns(columns: Column[]): string {
  const names = columns.map(({ index, heading }) => (heading ? `"${heading}"` : `${index + 1}`));
  return `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

/** The table may be well formed, but only its owner knows which columns to read. */
export class UnclearColumns extends InputError {
  constructor(what: string, columns: Column[]) {
    super(
      `It is not clear which columns hold ${what}. Choose them with --columns, by heading or by number:\n${showColumns(columns)}`,
    );
  }
}

const isColumnNumber = (choice: string) => /^\d+$/.test(choice);
const isHeading = (choice: string, cell = '') => cell.toLowerCase() === choice.toLowerCase();

/** The parts of a choice such as `tx,rx` or `2,3`. */
function partsOfChoice(choice: string): string[] {
  return choice.split(',').map((part) => part.trim());
}

/** Whether the choice names columns by heading, and this row has all of those. */
export function hasChosenHeadings({ cells }: Row, choice: string): boolean {
  const headings = partsOfChoice(choice).filter((part) => !isColumnNumber(part));
  return (
    headings.length > 0 && headings.every((part) => cells.some((cell) => isHeading(part, cell)))
  );
}

export function chosenColumns(columns: Column[], choice: string): Column[] {
  const chosen = partsOfChoice(choice).map((part) => {
    const found = isColumnNumber(part)
      ? columns[Number(part) - 1]
      : (columns.find(({ heading }) => heading === part) ??
        columns.find(({ heading }) => heading && isHeading(part, heading)));
    if (found) return found;
    throw new InputError(
      `There is no column "${part}". Give --columns headings, or numbers from 1:\n${showColumns(columns)}`,
    );
  });
  if (new Set(chosen).size === chosen.length) return chosen;
  throw new InputError(`--columns names one column twice:\n${showColumns(columns)}`);
}
