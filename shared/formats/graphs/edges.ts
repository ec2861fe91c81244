import { faultAt, type GraphDraft } from './draft.ts';
import { numberOf, type Row } from './rows.ts';

const AS_FRACTION = /^\d+(\.\d+)?e\+\d+$|^\d+\.0+$/i;

/** A table that went through floating point has 1.0 or 1.000e+00 for the node that is elsewhere 1. */
function spellsNumbersTwice(rows: Row[], columns: number[]): boolean {
  const ends = (fits: (cell: string) => boolean) =>
    rows.some(({ cells }) => columns.some((column) => cells[column] && fits(cells[column])));
  return (
    ends((cell) => AS_FRACTION.test(cell)) &&
    ends((cell) => /^\d+$|e/i.test(cell)) &&
    !ends((cell) => !Number.isSafeInteger(numberOf(cell)))
  );
}

/** Takes an edge from these two columns of each row. A row with one name is a node. */
export function readEdges(rows: Row[], columns: [number, number], draft: GraphDraft): void {
  const asWhole = spellsNumbersTwice(rows, columns);
  if (asWhole) draft.notes.push('Names such as 1.0 were read as whole numbers.');
  const node = (cell?: string) =>
    cell ? draft.node(asWhole ? String(numberOf(cell)) : cell) : undefined;
  let lone: number | undefined;
  for (const { line, cells } of rows) {
    const [a, b] = [node(cells[columns[0]]), node(cells[columns[1]])];
    if (a === undefined && b === undefined) throw faultAt(line, 'The row names no node.');
    if (a === undefined || b === undefined) lone ??= line;
    else draft.edge(a, b);
  }
  if (lone) draft.notes.push(`Rows with one name, such as line ${lone}, were read as nodes.`);
}
