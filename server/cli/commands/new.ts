import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { InputError } from '../../../shared/input-error.ts';
import { printable } from '../../../shared/plain-text.ts';
import { ALGORITHM_FILE } from '../../formats/algorithms/load.ts';
import { explainFileError } from '../../formats/files/file-error.ts';
import { writeWholeFile } from '../../formats/files/whole-file.ts';
import { printJson } from '../terminal/output.ts';

/** It needs no annotations, so it is both TypeScript and JavaScript. */
const algorithmText = (name: string) => `import { BEEP, defineAlgorithm, LISTEN } from 'beeproom';

export default defineAlgorithm({
  name: '${name}',
  summary: 'Bid at random. Whoever bids alone joins the MIS, and its neighbours retire.',
  assumes: ['sender-detection', 'common-start'],
  halts: true,
  parameters: {
    p: { description: 'the highest chance of a bid', default: 0.5, min: 0.01, max: 0.9 },
  },
  steps: {
    bid: 'Bid at random, and listen for rivals',
    announce: 'A lone bidder beeps again',
    done: 'Halt',
  },

  // One node. Each yield lasts a slot, and answers whether a neighbour beeped in it.
  *run(node, { p }) {
    let chance = p;
    while (node.state === 'competing') {
      node.step = 'bid';
      const bids = node.chance(chance);
      const contested = yield bids ? BEEP : LISTEN;
      chance = contested ? chance / 2 : Math.min(2 * chance, p);

      node.step = 'announce';
      const won = bids && !contested;
      const beaten = yield won ? BEEP : LISTEN;
      if (won) node.state = 'mis';
      else if (beaten) node.state = 'inactive';
    }
    node.step = 'done';
  },
});
`;

const testText = (file: string) => `import assert from 'node:assert';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { simulate } from 'beeproom';

const algorithm = fileURLToPath(new URL('${file}', import.meta.url));

for (const graph of ['ring:30', 'clique:30', 'disk:100,0.2']) {
  test(\`elects an MIS on \${graph}\`, () => {
    const { failed, withConflict } = simulate({ algorithm, graph, trials: 50, hold: 20 });
    assert.deepEqual({ failed, withConflict }, { failed: 0, withConflict: 0 });
  });
}
`;

async function writeAlgorithm(given: string, { json }: { json?: boolean }) {
  const stem = given.replace(ALGORITHM_FILE, '');
  const name = basename(stem);
  if (!/^[a-z][\w-]*$/i.test(name)) {
    throw new InputError(
      `Give a name of letters, digits and dashes, such as my-algorithm, not "${name}".`,
    );
  }
  if (algorithms.some((algorithm) => algorithm.name === name)) {
    throw new InputError(`"${name}" is the name of a built-in algorithm. Choose another.`);
  }
  const files = { algorithm: given === stem ? `${stem}.ts` : given, test: `${stem}.test.mjs` };
  const taken = Object.values(files).find((file) => existsSync(file));
  if (taken) throw new InputError(`${taken} exists. Choose another name.`);
  await mkdir(dirname(stem), { recursive: true }).catch((error) =>
    Promise.reject(explainFileError(error, stem)),
  );
  await writeWholeFile(files.algorithm, algorithmText(name));
  await writeWholeFile(files.test, testText(basename(files.algorithm)));
  if (json) return printJson({ files: Object.values(files) });
  console.log(
    printable(`Wrote ${files.algorithm} and ${files.test}.

  Simulate it      beeproom sim --algorithm ${files.algorithm} --graph ring:30
  Run it on phones beeproom serve --algorithm ${files.algorithm}
  Test it          node --test ${files.test}   (needs beeproom installed in this project)`),
  );
}

export function define(command: Command): void {
  command
    .argument('<name>', 'the name of the algorithm and of its file')
    .option('--json', 'print one JSON value')
    .addHelpText('after', '\nExample:\n  beeproom new my-algorithm')
    .action(writeAlgorithm);
}
