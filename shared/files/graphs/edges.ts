import { isNumber, nameReader, standsForNoValue } from '../tables/numbers.ts';
import type { Row } from '../tables/table.ts';
import { faultAt } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';

/** Takes an edge from two columns of each row. A row with one name is a node. */
export function readEdges(
  rows: Iterable<Row>,
  [first, second]: readonly [number, number],
  sample: readonly Row[],
  draft: GraphDraft,
): void {
  const names = sample
    .flatMap(({ cells }) => [cells[first], cells[second]])
    .filter(Boolean) as string[];
  const nameIn = nameReader(names);
  const areNumbers = 2 * names.filter(isNumber).length > names.length;

  function nodeIn({ line, cells }: Row, column: number): number | undefined {
    const cell = cells[column];
    if (!cell) return undefined;
    const known = draft.find(cell);
    if (known !== undefined) return known;
    const hasRemark = areNumbers && /^\d+\s+#/.test(cell);
    if (hasRemark || (standsForNoValue(cell) && (areNumbers || cell[0] === '#'))) {
      throw faultAt(line, `"${cell}" is no node's name. Mend the cell, or empty it.`);
    }
    if (/\s-[->](\s|$)/.test(cell)) {
      throw faultAt(
        line,
        `"${cell}" is an edge, and no name. Write a node's neighbours as "a: b, c".`,
      );
    }
    return draft.node(nameIn(cell));
  }
  let lone: number | undefined;
  for (const row of rows) {
    const a = nodeIn(row, first);
    const b = nodeIn(row, second);
    if (a !== undefined && b !== undefined) draft.edge(a, b);
    else if (a === undefined && b === undefined) throw faultAt(row.line, 'The row names no node.');
    else lone ??= row.line;
  }
  if (lone) draft.notes.push(`Rows with one name, such as line ${lone}, were read as nodes.`);
}
