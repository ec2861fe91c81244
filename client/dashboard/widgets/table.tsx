import type { ComponentChildren } from 'preact';

interface Props<Row> {
  rows: readonly Row[];
  keyOf(row: Row): string;
  /** Each column's cell, by its title. The first column heads the row. */
  columns: Record<string, (row: Row) => ComponentChildren>;
}

export function Table<Row>({ rows, keyOf, columns }: Props<Row>) {
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {Object.entries(columns).map(([title, cell], index) =>
              index === 0 ? (
                <th key={title} scope="row">
                  {cell(row)}
                </th>
              ) : (
                <td key={title}>{cell(row) ?? '–'}</td>
              ),
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
