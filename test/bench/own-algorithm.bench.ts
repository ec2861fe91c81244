import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { asHandIn } from '../support/algorithm-files.ts';
import { serveProcess } from '../support/serve.ts';
import type { Benchmark } from './figure.ts';
import { measureCommand } from './measure-command.ts';

const ROUNDS = 4;

/** `levels` resumes every node in every slot, so it shows the watchdog's cost the most. */
const LEVELS = asHandIn('levels');

const benchmark: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const file = join(folder, 'mine.ts');
  writeFileSync(file, LEVELS);
  const room = await serveProcess(folder, ['--http', '--algorithm', file]);
  try {
    const cpuS = (algorithm) =>
      measureCommand(
        'sim',
        '--algorithm',
        algorithm,
        ...'--graph disk:100,0.2 --trials 500 --workers 1'.split(' '),
      ).cpuS;
    // The two take turns, and the quickest of each counts, since a shared machine only ever adds time.
    const rounds = Array.from({ length: ROUNDS }, () => [cpuS('levels'), cpuS(file)]);
    const [builtInS, fromFileS] = [0, 1].map((side) =>
      Math.min(...rounds.map((round) => round[side])),
    );

    const savedMs = performance.now();
    writeFileSync(file, LEVELS.replace("title: 'Levels'", "title: 'Saved'"));
    const run = await room.start({ algorithm: 'mine', medium: 'simulated', graph: 'ring:9' });
    while ((await run.view()).slot === 0) await setTimeout(5);
    const readyS = (performance.now() - savedMs) / 1000;
    if ((await run.records())[0].definition.title !== 'Saved')
      throw new Error('The run used the old file.');
    return [
      {
        what: 'levels from a file, over the built-in one: CPU time',
        value: 100 * (fromFileS / builtInS - 1),
        unit: '% more',
        atMost: 10,
      },
      {
        what: 'from saving the file to the first slot of a run',
        value: readyS,
        unit: 's',
        atMost: 2,
      },
    ];
  } finally {
    await room.close();
    rmSync(folder, { recursive: true });
  }
};

export default benchmark;
