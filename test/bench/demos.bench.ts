import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { Benchmark } from './figure.ts';

const MAIN = fileURLToPath(new URL('../demos/main.ts', import.meta.url));
const DEMOS = 1000;
/** Faults were hunted among lower seeds. */
const FIRST_SEED = 200_000;

async function play(seed: number, count: number) {
  const args = [...process.execArgv, MAIN, '--seed', String(seed), '--count', String(count)];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const printed = await text(child.stdout);
  const [summary, failed] = /Demos: \d+\. Failed: (\d+)\.\n/.exec(printed) ?? [];
  if (!summary) throw new Error(`The demos from seed ${seed} did not finish.`);
  process.stdout.write(printed.replace(summary, ''));
  return Number(failed);
}

/** The seeded demos of `npm run demos`, shared out among the cores. */
const benchmark: Benchmark = async () => {
  const share = Math.ceil(DEMOS / availableParallelism());
  const shares = [];
  const startMs = performance.now();
  for (let done = 0; done < DEMOS; done += share) {
    shares.push(play(FIRST_SEED + done, Math.min(share, DEMOS - done)));
  }
  const failed = (await Promise.all(shares)).reduce((sum, count) => sum + count);
  const minutes = (performance.now() - startMs) / 60_000;
  return [
    { what: `${DEMOS} demos of 10 to 60 nodes: failed`, value: failed, unit: 'demos', atMost: 0 },
    { what: '  time for all', value: minutes, unit: 'min', atMost: 10 },
  ];
};

export default benchmark;
