type Cell = string | number | null;

/** Lines up rows: the first column to the left and the rest to the right. Null shows as a dash. */
export function formatTable(rows: Cell[][]): string {
  const texts = rows.map((row) => row.map(formatCell));
  const width = (column: number) =>
    texts.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = texts[0]!.map((_, column) => width(column));
  return texts
    .map((row) =>
      row
        .map((text, column) =>
          column === 0 ? text.padEnd(widths[0]!) : text.padStart(widths[column]!),
        )
        .join('  '),
    )
    .join('\n');
}

function formatCell(cell: Cell): string {
  return typeof cell === 'number' ? String(Number(cell.toFixed(2))) : (cell ?? '-');
}
