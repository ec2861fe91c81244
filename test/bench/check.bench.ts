import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkAlgorithm } from '../../server/checking/search/check.ts';
import { BEEP, defineAlgorithm, LISTEN } from '../../server/index.ts';
import { asHandIn } from '../support/algorithm-files.ts';
import { CLI } from '../support/cli.ts';
import type { Benchmark } from './figure.ts';

/** These pass, and so are searched to the end. A file that fails takes less. */
const MODELS = ['levels', 'room', 'known-size', 'synchronous-clocks', 'colours', 'waves'];
const CLASS_SIZE = 30;
const SEEDS = 50;

/** Right, except that a rash node joins at once, whatever it hears. */
const rarelyWrong = defineAlgorithm({
  name: 'rarely-wrong',
  assumes: ['sender-detection', 'common-start'],
  halts: true,
  *run(node) {
    // Both of two neighbours are rash once in 200 trials.
    const isRash = node.chance(Math.sqrt(1 / 200));
    if (yield isRash ? BEEP : LISTEN) node.state = 'inactive';
    if (isRash) node.state = 'mis';
    while (node.state === 'competing') {
      const bids = node.chance(1 / 8);
      const won = !(yield bids ? BEEP : LISTEN) && bids;
      if (yield won ? BEEP : LISTEN) node.state = 'inactive';
      if (won) node.state = 'mis';
    }
  },
});

const benchmark: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  function secondsToCheck(path: string): number {
    const startMs = performance.now();
    const { status, stdout } = spawnSync(process.execPath, [CLI, 'check', path], { cwd: folder });
    if (status !== 0) throw new Error(`A file did not pass: ${stdout}`);
    return (performance.now() - startMs) / 1000;
  }
  try {
    for (let file = 0; file < CLASS_SIZE; file++) {
      writeFileSync(join(folder, `${file}.ts`), asHandIn(MODELS[file % MODELS.length]));
    }
    const eachS = MODELS.map((_, file) => secondsToCheck(`${file}.ts`));
    const classS = secondsToCheck('.');
    const shrunk = Array.from({ length: SEEDS }, (_, seed) =>
      checkAlgorithm(rarelyWrong, { effort: 1, seed }),
    ).filter(({ failure }) => failure?.tried.nodeCount === 2);
    return [
      {
        what: `one file that passes, the slowest of ${MODELS.length}`,
        value: Math.max(...eachS),
        unit: 's',
        atMost: 12,
      },
      { what: 'the quickest', value: Math.min(...eachS), unit: 's' },
      { what: `${CLASS_SIZE} files that pass`, value: classS, unit: 's', atMost: 180 },
      {
        what: `a fault of 1 in 200 is shown on two nodes, of ${SEEDS} seeds`,
        value: shrunk.length,
        unit: 'times',
        atLeast: SEEDS,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
};

export default benchmark;
