import type { RunRules } from '../../shared/beeping/model/rules.ts';

/** Median/p95 slots to a stable MIS, from 400 trials a cell of an independent implementation. */
const TABLES = {
  together: `
    clique:2     96/96   25/49   26/26   7/37    25/25  16/16 12/46   13/13 2/10
    clique:8     96/96   55/109  26/26   37/97   25/25  16/16 4/16    13/13 6/20
    clique:30    150/150 115/199 26/31   97/97   25/25  16/16 4/12    16/16 10/22
    clique:100   294/294 163/307 26/34   97/193  25/145 16/16 4/14    22/22 14/26
    ring:30      150/150 61/103  98/98   157/505 49/73  24/32 126/276 32/32 14/24
    grid:6x6     216/216 73/127  98/194  97/313  49/73  24/32 302/528 38/57 16/26
    gnp:100,0.5  294/448 217/337 266/410 145/337 73/289 28/40 284/682 66/88 28/40
    disk:100,0.2 294/487 133/199 98/266  217/529 49/433 24/40 424/796 44/66 22/34
    pairs:100    294/294 73/133  26/31   97/97   25/145 16/33 512/688 22/22 16/24`,
  staggered: `
    clique:2     83/96   24/49   25/26  1/10    22/39  3/17
    clique:8     60/79   54/109  25/26  1/6     3/14   1/1
    clique:30    109/123 115/199 25/26  1/49    1/4    1/1
    clique:100   251/268 163/307 25/28  1/49    1/1    1/1
    ring:30      148/150 60/117  26/93  7/432   25/50  12/19
    grid:6x6     214/216 67/131  26/97  8/264   25/50  15/19
    gnp:100,0.5  285/435 223/336 98/266 24/145  25/192 1/16
    disk:100,0.2 291/432 130/214 97/263 168/480 24/49  7/19
    pairs:100    294/294 54/111  25/26  24/60   24/96  11/16`,
};
const REFERENCE_TRIALS = 400;
const COLUMNS: RunRules[] = [
  { algorithm: 'known-size' },
  { algorithm: 'collision-detect' },
  { algorithm: 'wake-on-beep' },
  { algorithm: 'synchronous-clocks' },
  { algorithm: 'synchronous-clocks', set: { k: 24 } },
  { algorithm: 'room' },
  { algorithm: 'fly' },
  { algorithm: 'luby' },
  { algorithm: 'feedback' },
];

export const referenceCells = Object.entries(TABLES).flatMap(([wake, table]) =>
  table
    .trim()
    .split('\n')
    .flatMap((line) => {
      const [graph, ...cells] = line.trim().split(/ +/);
      return cells.map((cell, column) => {
        const [median, p95] = cell.split('/').map(Number);
        return { run: { ...COLUMNS[column]!, wake, graph: graph! }, median: median!, p95: p95! };
      });
    }),
);

/**
 * How many standard errors the samples lie from having this median and p95. It compares ranks,
 * because times cluster at the ends of periods, and a quantile can jump by a whole period.
 */
export function standardErrorsOff(
  samples: number[],
  { median, p95 }: { median: number; p95: number },
) {
  const off = (share: number, value: number) => {
    const below = samples.filter((sample) => sample < value).length / samples.length;
    const upTo = samples.filter((sample) => sample <= value).length / samples.length;
    const error = Math.sqrt(share * (1 - share) * (1 / samples.length + 1 / REFERENCE_TRIALS));
    return Math.max(0, below - share, share - upTo) / error;
  };
  return Math.max(off(0.5, median), off(0.95, p95));
}
