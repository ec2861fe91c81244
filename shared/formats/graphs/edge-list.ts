import { hasHeads, tgf } from './adjacency.ts';
import { kindOf } from './columns.ts';
import { beginsWithCounts } from './counted.ts';
import { faultAt } from './draft.ts';
import { readEdgeTable } from './edge-table.ts';
import { readEdges } from './edges.ts';
import type { GraphFormat } from './format.ts';
import { hasSureEdgeHeader } from './header.ts';
import { keyedLines } from './keyed.ts';
import { matrix } from './matrix.ts';
import { positions } from './positions.ts';
import { isNumber, numberOf, type Row } from './rows.ts';

export const edgeList: GraphFormat = {
  name: 'edge-list',
  title: 'an edge list',
  ending: /\.(edgelist|edges|el|ncol)$/,
  /** Nearly any table could be one, so it gives way where another format has its proof. */
  fits(file) {
    if (hasSureEdgeHeader(file.table)) return true;
    const isMatrix =
      matrix.fits(file) && !(file.table.rows.length <= 3 && isWeightedList(file.table.rows));
    return !(
      isMatrix ||
      positions.fits(file) ||
      keyedLines.fits(file) ||
      edgeRows.fits(file) ||
      hasHeads(file) ||
      beginsWithCounts(file) ||
      tgf.fits(file)
    );
  },
  read: (file, draft) => readEdgeTable(file.table, file.columns, draft),
};

/** As edges, the rows would have no loop and no repeat. */
function isWeightedList(rows: Row[]): boolean {
  const pairs = rows.map(({ cells }) => cells.slice(0, 2).sort());
  return (
    rows.every(({ cells }) => cells.every(isNumber)) &&
    new Set(pairs.map(String)).size === rows.length &&
    pairs.every(([a, b]) => a !== b)
  );
}

/** Lists of contacts start each row with its time, and some tables with its number. */
export const indexedEdges: GraphFormat = {
  name: 'indexed-edge-list',
  title: 'an edge list after a column of times or row numbers',
  fits({ table: { rows }, radius }) {
    const at = (row: number) => numberOf(rows[row]!.cells[0]);
    const width = rows[0]?.cells.length ?? 0;
    const rising = rows.every(
      ({ cells }, row) => cells.length === width && at(row) >= at(Math.max(0, row - 1)),
    );
    if (radius !== undefined || width < 3 || rows.length < 5 || !rising) return false;
    const [firsts, seconds, thirds] = [0, 1, 2].map(
      (column) => new Set(rows.map(({ cells }) => cells[column])),
    );
    const shared = (some = firsts!) =>
      [...some].filter((name) => seconds!.has(name)).length / Math.min(some.size, seconds!.size);
    const numbersRows =
      rows.every((_, row) => at(row) === at(0) + row) && seconds!.size < 0.8 * rows.length;
    const looped = rows.some(({ cells }) => cells[1] === cells[2]);
    return (
      !looped && thirds!.size > 2 && shared(thirds) >= 0.25 && (numbersRows || shared() < 0.25)
    );
  },
  read({ table }, draft) {
    draft.notes.push('The nodes were read from columns 2 and 3. Choose others with --columns.');
    readEdges(table.rows, [1, 2], draft);
  },
};

/** PyTorch Geometric's `edge_index`, saved as text: a row of sources over a row of targets. */
export const edgeRows: GraphFormat = {
  name: 'edge-rows',
  title: 'a row of sources over a row of targets',
  fits({ table: { rows }, radius }) {
    const [sources = [], targets = []] = rows.slice(0, 2).map(({ cells }) => cells);
    // Up to four columns may be two edges, each with a weight and a time.
    const isWide = rows.length === 2 && sources.length > 4 && sources.length === targets.length;
    if (radius !== undefined || !isWide) return false;
    const isWhole = [...sources, ...targets].every((cell) => kindOf(cell) === 'whole');
    const loops = sources.filter((source, at) => source === targets[at]);
    return isWhole && loops.length === 0;
  },
  read({ table: { rows } }, draft) {
    const [sources, targets, more] = rows;
    if (!sources || more || sources.cells.length !== targets?.cells.length) {
      throw faultAt(1, 'Two rows of one length are needed: the sources, and the targets.');
    }
    const pairs = sources.cells.map((source, at) => ({
      line: sources.line,
      cells: [source, targets.cells[at]!],
    }));
    draft.notes.push('Each column was read as an edge.');
    readEdges(pairs, [0, 1], draft);
  },
};
