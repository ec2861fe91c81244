import type { Column } from './columns.ts';
import { headsNodes, headsProperty, headsRowNumbers } from './headings.ts';
import { numberOf } from './rows.ts';

/** The two columns that hold the ends of each edge. */
export type Ends = [Column, Column];

/** Only so many columns are compared with each other. */
const MOST_COMPARED = 12;
/** Two columns overlap if this share of the names of the smaller one stands in the other. */
const LEAST_OVERLAP = 0.25;
/** Unrelated columns that share values often agree within a row. The ends of an edge seldom do. */
const MOST_LOOPS = 0.05;
/** Words do not stand in two columns by accident, but small numbers do. So they must be more alike. */
const LIKENESS = { numbers: 0.4, pastChance: 0.6 };
/** In fewer rows, a pattern may be chance. */
const FEWEST_ROWS = 5;

/** In seconds or milliseconds, from 2001 to 2036. */
const UNIX_TIME = /^(1\d|20)\d{8}(\d{3})?$/;

function sharedCount([a, b]: Ends): number {
  let count = 0;
  for (const name of a.names) if (b.names.has(name)) count++;
  return count;
}

export function overlap(ends: Ends): boolean {
  const fewest = Math.min(...ends.map(({ names }) => names.size));
  return fewest > 0 && sharedCount(ends) >= LEAST_OVERLAP * fewest;
}

/** The share of the rows that have one name at both ends. */
function loopShare([a, b]: Ends): number {
  const loops = a.rows.filter((row) => a.nameIn(row) !== '' && a.nameIn(row) === b.nameIn(row));
  return loops.length / a.rows.length;
}

/** The share of all their names that both columns have: Jaccard's index. */
function likeness(ends: Ends): number {
  const shared = sharedCount(ends);
  return shared / (ends[0].names.size + ends[1].names.size - shared);
}

/** Whether two columns draw on the same names, as the ends of edges do. */
export function drawOnSameNames(ends: Ends): boolean {
  const isAlike = ends[0].kind === 'word' || likeness(ends) >= LIKENESS.numbers;
  return overlap(ends) && isAlike && loopShare(ends) <= MOST_LOOPS;
}

function repeatEdges([a, b]: Ends): boolean {
  return new Set(a.rows.map((row) => `${a.nameIn(row)}\n${b.nameIn(row)}`)).size < a.rows.length;
}

function rises({ rows, index }: Column): boolean {
  const values = rows.map(({ cells }) => numberOf(cells[index]));
  return values.every((value, row) => value >= values[Math.max(0, row - 1)]!);
}

/** Whether one of the leading columns says something about each edge: its keyword, channel, time or id. */
function describesEdges(column: Column, leading: Ends, rival: Ends): boolean {
  const { names, rows, kind, isUnique } = column;
  const isKeyword = kind === 'word' && names.size === 1;
  const hasFewValues = names.size <= rows.length / 3 && repeatEdges(leading);
  const isClock = isUnique && rows.length >= FEWEST_ROWS && rises(column);
  if (rival[0].kind === 'word') return isKeyword || hasFewValues || isUnique;
  // Numbers may be alike by chance, so the column must also stand where such a one would.
  if (column === leading[0])
    return rival[0] === leading[1] && (isKeyword || hasFewValues || isClock);
  return rival[0] === leading[0] && kind === 'word' && (isKeyword || hasFewValues);
}

function formStar([a, b]: Ends): boolean {
  return (a.names.size === 1 && b.isUnique) || (b.names.size === 1 && a.isUnique);
}

function holdsUnixTimes(column: Column): boolean {
  const [first, last] = [column.rows[0], column.rows.at(-1)].map((row) => row?.cells[column.index]);
  return (
    first !== last && UNIX_TIME.test(first ?? '') && UNIX_TIME.test(last ?? '') && rises(column)
  );
}

function mayHoldNodes(column: Column): boolean {
  const { heading, kind, index, rows } = column;
  if (headsProperty(heading) || !rows.some(({ cells }) => cells[index])) return false;
  return kind === 'word' || (kind === 'whole' && !holdsUnixTimes(column));
}

function candidatesAmong(columns: Column[]): Column[] {
  const candidates = columns.slice(0, MOST_COMPARED).filter(mayHoldNodes);
  const unnumbered = candidates.filter(({ heading }) => !headsRowNumbers(heading));
  return unnumbered.length >= 2 ? unnumbered : candidates;
}

/** In a table with a row for each node, `tx` and `rx` count packets. */
function mayBeCounts(named: Ends, before: Column[]): boolean {
  const areVaried = named.every(({ kind, names }) => kind === 'whole' && names.size > 1);
  const listsNodes = before.some((column) => headsNodes(column.heading) && column.isUnique);
  return areVaried && listsNodes && !overlap(named);
}

/** The ends that a header names, unless the table's content speaks against them. */
export function confirmEnds(named: Ends, columns: Column[]): Ends | undefined {
  const others = columns.filter((column) => !named.includes(column));
  if (named.every(({ kind }) => kind === 'time') && others.length >= 2) return findEnds(others);
  const firstNamed = Math.min(...named.map(({ index }) => index));
  const before = columns.slice(0, firstNamed);
  if (mayBeCounts(named, before)) return undefined;
  const [a, b] = candidatesAmong(before);
  if (!a || !b || /^(source|src)/i.test(named[0].heading!)) return named;
  const isOutdone = !drawOnSameNames(named) || likeness([a, b]) > 2 * likeness(named);
  return isOutdone && drawOnSameNames([a, b]) ? [a, b] : named;
}

/**
 * The ends in a table whose header does not name them. Undefined if the evidence is not clear.
 *
 * The first two columns that may hold nodes lead. They need not share a name, since those of a star or
 * a bipartite graph do not. They give way only to a pair that does, and only if they are something else.
 */
export function findEnds(columns: Column[]): Ends | undefined {
  const firstTwo = columns.slice(0, 2) as Ends;
  const isPlainPair = firstTwo.every(
    ({ heading, kind }) => !headsProperty(heading) && kind !== 'time',
  );
  if (columns.length === 2) return isPlainPair || overlap(firstTwo) ? firstTwo : undefined;
  // Some networks have addresses such as 1.2, or long numbers.
  const looksLikeValues = firstTwo[0].kind === 'measure' || holdsUnixTimes(firstTwo[0]);
  if (isPlainPair && looksLikeValues && overlap(firstTwo)) return firstTwo;

  const candidates = candidatesAmong(columns);
  if (candidates.length < 2) return overlap(firstTwo) ? firstTwo : undefined;
  const leading = candidates.slice(0, 2) as Ends;
  if (loopShare(leading) > 1 / 2 && leading[0].rows.length >= FEWEST_ROWS) return undefined;
  if (likeness(leading) >= LIKENESS.numbers) return leading;

  const rivals = candidates
    .flatMap((b, at) => (at < 2 ? [] : candidates.slice(0, at).map((a): Ends => [a, b])))
    .filter(drawOnSameNames)
    .sort((a, b) => likeness(b) - likeness(a));
  return rivals.length > 0 ? weigh(leading, rivals) : unrivalled(leading, candidates);
}

/** Nothing speaks for the first two if they share no name, and other columns of words would do as well. */
function unrivalled(leading: Ends, candidates: Column[]): Ends | undefined {
  const isHeadedWords = leading.some(({ heading, kind }) => heading && kind === 'word');
  const isNumberBeforeHub =
    leading[0].kind === 'whole' &&
    leading[1].kind === 'word' &&
    leading[1].names.size === 1 &&
    candidates[2]?.kind === 'word' &&
    candidates[2].isUnique;
  const hasOtherWords = isNumberBeforeHub || (isHeadedWords && candidates.length > 2);
  return hasOtherWords && !overlap(leading) ? undefined : leading;
}

/** The rivals draw on the same names, and the best comes first. */
function weigh(leading: Ends, rivals: Ends[]): Ends | undefined {
  const [best, second] = rivals as [Ends, ...Ends[]];
  const isStrong = likeness(best) >= LIKENESS.pastChance && best[0].rows.length > FEWEST_ROWS;
  const isPastChance = isStrong && best[0] !== leading[0] && !formStar(leading);
  const isOneValueRepeated = leading[0].names.size === 1 && repeatEdges(leading);
  if (overlap(leading) && !isOneValueRepeated)
    return isPastChance && loopShare(leading) > 0 ? undefined : leading;

  const passedOver = leading.filter((column) => !best.includes(column));
  if (passedOver.every((column) => describesEdges(column, leading, best))) {
    return second && likeness(second) > likeness(best) / 2 ? undefined : best;
  }
  return isPastChance || best[0].kind === 'word' ? undefined : leading;
}
