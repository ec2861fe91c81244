import { InputError } from '../../input-error.ts';
import { shortened } from '../../plain-text.ts';
import { faultAt, faultAtOffset } from '../text/line-fault.ts';
import { SPREADSHEET_ERROR } from './numbers.ts';
import { separatorOf } from './separator.ts';

export interface Row {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: string[];
  /** Its first cell is in quotation marks. Known only of the first row. */
  isQuoted?: boolean;
}

/** What its readers need of a table. A list of JSON objects has it too. */
export interface Rows {
  top: Row[];
  separator?: string;
  commentAbove?: Row | undefined;
  rows(): Iterable<Row>;
  sample(): Row[];
}

const TOP_ROWS = 200;
const SAMPLE = { runs: 2000, rowsInRun: 10, wholeUpToLetters: 500_000 };
const SHOWN = { rows: 4, cells: 12, letters: 24 };

/** The last is the rule under the header of a table in Markdown. */
const COMMENT = /^\s*([#%]|\*[\s\d]|\/\/|[|: +]*---[-|: +]*$)/;
/** NetworkX ends each line of an edge list with a dictionary. */
export const ATTRIBUTES = /[ \t,;|]\{(['"].*)?\}\s*$/;
const DECLARED_SEPARATOR = /^"?sep=(.)"?\n/i;
const PLAIN_WORDS = /^[\w.]+( [\w.]+){0,20}$/;
const ARROW = /^(--?|<?--?>|→)$/;

export function isComment(line: string): boolean {
  return COMMENT.test(line) && !SPREADSHEET_ERROR.test(line);
}

/** Several times quicker than `split` on a short line. */
function splitOn(separator: string, line: string): string[] {
  const cells: string[] = [];
  for (let from = 0; from <= line.length; ) {
    const found = line.indexOf(separator, from);
    const end = found < 0 ? line.length : found;
    cells.push(line.slice(from, end).trim());
    from = end + 1;
  }
  return cells;
}

export function splitOnSpace(line: string): string[] {
  if (PLAIN_WORDS.test(line)) return splitOn(' ', line);
  const words = line.replace(/\s#\s.*/, '').match(/"[^"]*"|\S+/g) ?? [];
  return words.filter((word) => !ARROW.test(word)).map((word) => word.replace(/^"(.*)"$/, '$1'));
}

/** The rows of a text, less comments, empty rows and empty outer columns. It keeps only the first. */
export class Table implements Rows {
  /** Undefined if white space alone parts the cells. */
  readonly separator?: string;
  readonly top: Row[] = [];
  readonly #text: string;
  /** One cell and the separator after it. A quoted one may hold line breaks. */
  readonly #cell: RegExp;
  /** The place in the text after `top`. */
  readonly #afterTop = { at: 0, line: 1 };
  #emptyColumns = 0;

  constructor(text: string) {
    const declared = DECLARED_SEPARATOR.exec(text)?.[1];
    this.#text = declared ? text.replace(DECLARED_SEPARATOR, '\n') : text;
    const lines = this.#text
      .split('\n', 10 * TOP_ROWS)
      .filter((line) => line.trim() && !isComment(line));
    this.separator =
      declared ?? separatorOf(lines.slice(0, TOP_ROWS).map((line) => line.replace(ATTRIBUTES, '')));
    const mark = `\\u${(this.separator ?? ' ').charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.#cell = new RegExp(` *(?:"([^"]*(?:""[^"]*)*)" *|([^${mark}\\n]*))(${mark}|\\n|$)`, 'y');

    for (const row of this.rows(this.#afterTop)) if (this.top.push(row) === TOP_ROWS) break;
    if (this.top[0]) this.top[0].isQuoted = lines[0]?.startsWith('"');
    const margins = this.top.map(({ cells }) => cells.findIndex(Boolean));
    this.#emptyColumns = margins.length > 0 ? Math.min(...margins) : 0;
    for (const { cells } of this.top) cells.splice(0, this.#emptyColumns);
    this.#refuseNamesAsComments();
  }

  /** Splits the text anew each time, so that a large table needs no memory of its own. */
  *rows(place = { at: 0, line: 1 }): Generator<Row, undefined> {
    while (place.at < this.#text.length) {
      const { line } = place;
      const cells = this.#cellsAt(place);
      if (cells.length === 0) continue;
      if (this.#emptyColumns > 0 && cells.splice(0, this.#emptyColumns).some(Boolean)) {
        throw faultAt(line, 'The row starts further left than those above it.');
      }
      yield { line, cells };
    }
  }

  /**
   * Every row of a small table. Of a large one, the top and then runs of rows from all over, which
   * have no true line. In a run, the edges of a long path share names.
   */
  sample(): Row[] {
    const { length } = this.#text;
    if (length <= SAMPLE.wholeUpToLetters || this.top.length < TOP_ROWS) return [...this.rows()];
    const rows = [...this.top];
    const place = { ...this.#afterTop };
    for (let run = 0; run < SAMPLE.runs; run++) {
      place.at = Math.max(place.at, this.#endOfLine(Math.floor((length * run) / SAMPLE.runs)) + 1);
      for (let row = 0; row < SAMPLE.rowsInRun && place.at < length; row++) {
        const cells = this.#cellsAt(place, false).slice(this.#emptyColumns);
        if (cells.length > 0) rows.push({ line: Infinity, cells });
      }
    }
    return rows;
  }

  /** The comment right above the first row, where programs often put the header. */
  get commentAbove(): Row | undefined {
    const line = (this.top[0]?.line ?? 1) - 1;
    const comment = this.#text.split('\n', line)[line - 1] ?? '';
    if (!isComment(comment)) return undefined;
    const [row] = new Table(comment.replace(/^[\s#%*/]+/, '').replace(/ +(?=[([])/g, '')).top;
    return row && { line, cells: row.cells };
  }

  /** Among names such as `#go`, a line that starts with `#rust` may be a row. */
  #refuseNamesAsComments(): void {
    const hashed = this.top
      .flatMap(({ cells }) => cells.slice(1))
      .find((cell) => /^[#%]\w/.test(cell) && isComment(cell));
    const at = hashed ? this.#text.search(new RegExp(`^${hashed[0]}\\w`, 'm')) : -1;
    if (at < 0) return;
    throw faultAtOffset(
      this.#text,
      at,
      `This may be a comment, or a name like ${hashed}. Quote the name, or remove the line.`,
    );
  }

  #endOfLine(at: number): number {
    const end = this.#text.indexOf('\n', at);
    return end < 0 ? this.#text.length : end;
  }

  /** Moves `place` on to the next row. */
  #cellsAt(place: { at: number; line: number }, isStrict = true): string[] {
    const end = this.#endOfLine(place.at);
    let content = this.#text.slice(place.at, end);
    if (content.includes('{')) content = content.replace(ATTRIBUTES, '');
    let cells: string[];
    if (isComment(content)) cells = [];
    else if (!this.separator) cells = splitOnSpace(content);
    else if (!content.includes('"')) cells = splitOn(this.separator, content);
    else return withoutEmptyEnd(this.#quotedCellsAt(place, isStrict));
    place.at = end + 1;
    place.line++;
    return withoutEmptyEnd(cells);
  }

  #quotedCellsAt(place: { at: number; line: number }, isStrict: boolean): string[] {
    const cells: string[] = [];
    this.#cell.lastIndex = place.at;
    for (let after = this.separator; after === this.separator; ) {
      const [, quoted, bare = '', mark] = this.#cell.exec(this.#text)!;
      if (bare.startsWith('"') && isStrict && !bare.includes('"', 1)) {
        throw faultAt(place.line, 'A quotation mark is opened and not closed.');
      }
      if (quoted?.includes('\n')) place.line += quoted.split('\n').length - 1;
      cells.push((quoted?.replaceAll('""', '"') ?? bare).trim());
      after = mark;
    }
    place.at = this.#cell.lastIndex;
    place.line++;
    return cells;
  }
}

function withoutEmptyEnd(cells: string[]): string[] {
  while (cells[cells.length - 1] === '') cells.pop();
  return cells;
}

/** Adds the first rows to a refusal, cell by cell as they were understood. */
export function showingRows<Result>({ top }: { top: readonly Row[] }, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || top.length === 0) throw error;
    const short = (cell: string) => shortened(cell, SHOWN.letters);
    const lines = top.slice(0, SHOWN.rows).map(({ cells }) => {
      const more = cells.length > SHOWN.cells ? ['…'] : [];
      return `  ${[...cells.slice(0, SHOWN.cells).map(short), ...more].join(' | ')}`;
    });
    error.message += `\nThe first rows are:\n${lines.join('\n')}`;
    throw error;
  }
}
