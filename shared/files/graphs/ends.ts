import type { Body } from '../tables/body.ts';
import type { Column } from '../tables/column.ts';
import { isNumber } from '../tables/numbers.ts';
import {
  endColumns,
  NODE_NAME,
  PLAIN_ENDS,
  PROPERTY,
  ROW_NUMBER,
  sureEndColumns,
} from './headings.ts';

/** The two columns that hold the ends of each edge. */
export type Ends = [Column, Column];

const MOST_COMPARED = 12;
/** A sample of a large graph shows few of the names that its two ends share. So many are enough. */
const ENOUGH_SHARED = 20;

/**
 * The ends of edges draw on the same names, and seldom have one name in the same row. `likeness` is
 * the share of all their names that both have, or 0 if the columns are not like that.
 */
function compare(ends: Ends) {
  const [firsts, seconds] = [ends[0].names, ends[1].names];
  const isLoop = (row: number) => firsts[row] === seconds[row];
  const isEdge = (_: string, row: number) => firsts[row] && seconds[row] && !isLoop(row);
  const [a, b] = [new Set(firsts.filter(isEdge)), new Set(seconds.filter(isEdge))];
  const shared = [...a].filter((name) => b.has(name)).length;
  const loops = firsts.filter((name, row) => name && isLoop(row)).length;
  const overlaps = shared > 0 && shared >= Math.min(ENOUGH_SHARED, a.size / 4, b.size / 4);
  const likeness =
    overlaps && loops <= firsts.length / 20 ? shared / (a.size + b.size - shared) : 0;
  return { ends, likeness, hasLoops: loops > 0 };
}

const areAlike = (ends: Ends) => compare(ends).likeness > 0;

function pairsOf(columns: Column[]): Ends[] {
  return columns.flatMap((b, at) => columns.slice(0, at).map((a): Ends => [a, b]));
}

/** Those that hold names or whole numbers, and are not headed as something else. */
function candidatesAmong(columns: Column[]): Column[] {
  const candidates = columns
    .slice(0, MOST_COMPARED)
    .filter((column) => column.mayHoldNames && !column.isHeaded(PROPERTY));
  const isWeight = ({ kind, cells }: Column) =>
    kind === 'whole' && cells.every((cell) => /\D/.test(cell));
  const without = (some: Column[], isOther: (column: Column) => boolean) => {
    const rest = some.filter((column) => !isOther(column));
    return rest.length >= 2 ? rest : some;
  };
  return without(
    without(candidates, (column) => column.isHeaded(ROW_NUMBER)),
    isWeight,
  );
}

/** Undefined unless the header, or a shape with one meaning, shows which columns they are. */
export function findEnds({ header, columns }: Body): Ends | undefined {
  const candidates = candidatesAmong(columns);
  const named = header && (endColumns(header)?.map((at) => columns[at]) as Ends | undefined);
  if (!named) return candidates.length > 2 ? likestPair(candidates) : onlyPair(candidates, columns);
  const others = candidates.filter((column) => !named.includes(column));
  // Ids of ten digits look like times. They are the ends if no other column could hold one.
  const areIds = others.length === 0 && named.every(({ cells }) => isNumber(cells[0]));
  if (areIds && sureEndColumns(header)) return named;
  if (named.some(({ kind }) => kind === 'time') && columns.length > 2) return undefined;
  if (sureEndColumns(header) || named[0].kind === 'word' || areAlike(named)) return named;
  // Beside the true ends, start and end may be times. In a table of nodes, tx and rx count packets.
  const isOtherTable =
    others.some((column) => column.isHeaded(NODE_NAME)) || pairsOf(others).some(areAlike);
  return isOtherTable ? undefined : named;
}

/** Those of a star share no name. So it is enough that they come first, under no other headings. */
function onlyPair(candidates: Column[], columns: Column[]): Ends | undefined {
  // Some networks have addresses such as 1.2.
  const ends = (candidates.length === 2 ? candidates : columns.slice(0, 2)) as Ends;
  const comeFirst = columns
    .slice(0, ends[1].index)
    .every((one) => one === ends[0] || one.kind === 'time');
  const isPlain =
    ends[0].heading === undefined
      ? comeFirst
      : PLAIN_ENDS.test(`${ends[0].heading},${ends[1].heading}`);
  return (candidates.length === 2 && isPlain) || areAlike(ends) ? ends : undefined;
}

/**
 * By convention the ends come first, and their weights after them. Other columns are the ends only
 * if they hold words, which unlike small numbers do not stand in two columns by accident.
 */
function likestPair(candidates: Column[]): Ends | undefined {
  const pairs = pairsOf(candidates).map(compare);
  const isLoopless = pairs.some(({ likeness, hasLoops }) => likeness > 0 && !hasLoops);
  const [best, second] = pairs
    .filter((pair) => pair.likeness > 0 && (pair === pairs[0] || !(isLoopless && pair.hasLoops)))
    .sort((a, b) => b.likeness - a.likeness);
  if (!best) return undefined;
  const leadsWidely = best.likeness > 2 * (second?.likeness ?? 0);
  if (best !== pairs[0]) return leadsWidely && best.ends[0].kind === 'word' ? best.ends : undefined;
  // The first column may be times, channels or row numbers, if the next two would do as ends.
  const nextTwo = pairs[2]!;
  const { names } = best.ends[0];
  const lead = new Set(names).size === names.length ? 2 : 1.5;
  const hasRival = !nextTwo.hasLoops && lead * nextTwo.likeness > best.likeness;
  return hasRival || best.likeness === second?.likeness ? undefined : best.ends;
}
