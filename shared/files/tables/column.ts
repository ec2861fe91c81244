import { InputError } from '../../input-error.ts';
import { nameReader, roughNumber } from './numbers.ts';
import type { Row } from './table.ts';

/** `whole` numbers may be names. A `measure` has fractions or negative numbers, and a `flag` is true or false. */
export type Kind = 'word' | 'whole' | 'measure' | 'time' | 'flag';

const TIME =
  /^(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4})([ T].*)?$|^\d\d?:\d\d:\d\d([.,]\d+)?$/;
/** In seconds or milliseconds, from 2001 to 2036. */
const UNIX_TIME = /^(1\d|20)\d{8}(\d{3})?$/;
const ROWS_FOR_KIND = 200;

export function kindOf(cell: string): Kind {
  const number = roughNumber(cell);
  if (!Number.isNaN(number)) return Number.isInteger(number) && number >= 0 ? 'whole' : 'measure';
  if (TIME.test(cell)) return 'time';
  return /^(true|false)$/i.test(cell) ? 'flag' : 'word';
}

/** Words unless most cells are values. One fraction among whole numbers makes a measure. */
export function kindOfColumn(rows: readonly Row[], index: number): Kind {
  const cells = rows.slice(0, ROWS_FOR_KIND).flatMap((row) => row.cells[index] || []);
  const isClock = cells.every(
    (cell, row) => UNIX_TIME.test(cell) && cell >= (cells[row - 1] ?? cell),
  );
  if (isClock && cells[0] !== cells[cells.length - 1]) return 'time';
  const kinds = cells.map(kindOf);
  const values = kinds.filter((kind) => kind !== 'word');
  if (2 * values.length < kinds.length || kinds.length === 0) return 'word';
  return values.find((kind) => kind !== 'whole') ?? 'whole';
}

/** In lower case, with no unit in brackets and no punctuation: `Node_ID (int)` is `nodeid`. */
export function plainHeading(cell: string): string {
  return cell.toLowerCase().replace(/[([].*|[\s_.:/-]/g, '');
}

/** The index of the first cell with such a heading, or -1. */
export function indexOfHeading({ cells }: Row, heading: RegExp): number {
  return cells.findIndex((cell) => heading.test(plainHeading(cell)));
}

/** One column of a table, as a sample of its rows shows it. */
export class Column {
  /** From 0. */
  readonly index: number;
  /** Undefined in a table with no header. */
  readonly heading?: string;
  /** From the brackets in its heading, or from a row of units. In lower case. */
  readonly unit?: string;
  readonly kind: Kind;
  readonly #sample: readonly Row[];
  #cells?: string[];
  #names?: string[];

  constructor(index: number, sample: readonly Row[], heading?: string, unit = '') {
    const bracketed = /[([](.*)[)\]]/.exec(heading ?? '')?.[1];
    this.index = index;
    this.heading = heading;
    this.unit =
      (bracketed ?? unit)
        .replace(/[()[\]-]/g, '')
        .trim()
        .toLowerCase() || undefined;
    this.kind = kindOfColumn(sample, index);
    this.#sample = sample;
  }

  /** One for each row of the sample. */
  get cells(): string[] {
    this.#cells ??= this.#sample.map(({ cells }) => cells[this.index] ?? '');
    return this.#cells;
  }

  /** The same as names, among which 1.0 is 1. */
  get names(): string[] {
    this.#names ??= this.cells.map(nameReader(this.cells));
    return this.#names;
  }

  get mayHoldNames(): boolean {
    return (this.kind === 'word' || this.kind === 'whole') && this.cells.some(Boolean);
  }

  isHeaded(heading: RegExp): boolean {
    return this.heading !== undefined && heading.test(plainHeading(this.heading));
  }

  toString(): string {
    return this.heading ? `"${this.heading}"` : String(this.index + 1);
  }
}

const isColumnNumber = (part: string) => /^\d+$/.test(part);
const isSame = (a: string, b = '') => a.toLowerCase() === b.toLowerCase();
const partsOf = (choice: string) => choice.split(',').map((part) => part.trim());

/** Whether a choice such as `tx,rx` names columns by heading, and this row has all of those. */
export function hasChosenHeadings({ cells }: Row, choice: string): boolean {
  const headings = partsOf(choice).filter((part) => !isColumnNumber(part));
  return headings.length > 0 && headings.every((part) => cells.some((cell) => isSame(part, cell)));
}

export function chosenColumns(columns: readonly Column[], choice: string): Column[] {
  const chosen = partsOf(choice).map((part) => {
    const found = isColumnNumber(part)
      ? columns[Number(part) - 1]
      : (columns.find(({ heading }) => heading === part) ??
        columns.find(({ heading }) => isSame(part, heading)));
    if (found) return found;
    throw new InputError(
      `There is no column "${part}". Give --columns headings, or numbers from 1.`,
    );
  });
  if (new Set(chosen).size === chosen.length) return chosen;
  throw new InputError('--columns names one column twice.');
}
