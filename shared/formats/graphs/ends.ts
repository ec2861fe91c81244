import type { Column } from './columns.ts';
import { headsProperty, headsRowNumbers } from './headings.ts';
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
  const { names, rows, kind, index } = column;
  if (names.size === 1 && kind === 'word') return true;
  if (names.size <= rows.length / 3 && repeatEdges(leading)) return true;
  if (kind === 'word') return column.isUnique && rival[0].kind === 'word';
  return index === 0 && names.size > 1 && rows.length >= FEWEST_ROWS && rises(column);
}

function mayHoldNodes({ heading, kind, names }: Column): boolean {
  return !headsProperty(heading) && (kind === 'whole' || kind === 'word') && names.size > 0;
}

function candidatesAmong(columns: Column[]): Column[] {
  const candidates = columns.slice(0, MOST_COMPARED).filter(mayHoldNodes);
  const unnumbered = candidates.filter(({ heading }) => !headsRowNumbers(heading));
  return unnumbered.length >= 2 ? unnumbered : candidates;
}

/** The ends that a header names, unless those are times, or the columns before them are far more alike. */
export function confirmEnds(named: Ends, columns: Column[]): Ends | undefined {
  const others = columns.filter((column) => !named.includes(column));
  if (named.every(({ kind }) => kind === 'time') && others.length >= 2) return findEnds(others);
  const firstNamed = Math.min(...named.map(({ index }) => index));
  const [a, b] = candidatesAmong(columns.slice(0, firstNamed));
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
  // Some networks have addresses such as 1.2.
  if (isPlainPair && firstTwo[0].kind === 'measure' && overlap(firstTwo)) return firstTwo;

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

/** Among several columns of words under unknown headings, nothing speaks for the first two. */
function unrivalled(leading: Ends, candidates: Column[]): Ends | undefined {
  const isHeadedWords = leading.some(({ heading, kind }) => heading && kind === 'word');
  return isHeadedWords && candidates.length > 2 && !overlap(leading) ? undefined : leading;
}

/** The rivals draw on the same names, and the best comes first. */
function weigh(leading: Ends, rivals: Ends[]): Ends | undefined {
  const [best, second] = rivals as [Ends, ...Ends[]];
  const isPastChance = likeness(best) >= LIKENESS.pastChance && best[0].rows.length > FEWEST_ROWS;
  if (overlap(leading)) return isPastChance && loopShare(leading) > 0 ? undefined : leading;

  const passedOver = leading.filter((column) => !best.includes(column));
  if (passedOver.every((column) => describesEdges(column, leading, best))) {
    return second && likeness(second) > likeness(best) / 2 ? undefined : best;
  }
  return isPastChance || best[0].kind === 'word' ? undefined : leading;
}
