import { spawnSync } from 'node:child_process';
import { CLI } from '../support/cli.ts';

const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

/** Runs the built command with `--json`. Its CPU time includes start-up and every thread. */
export function measureCommand(...args: string[]) {
  const startMs = performance.now();
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['--import', REPORT_USAGE, CLI, ...args, '--json'],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  const wallS = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`beeproom ${args[0]} failed: ${stderr}`);
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split('\n').at(-1));
  return {
    answer: JSON.parse(stdout),
    wallS,
    cpuS: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakMb: (usage.maxRSS * 1024) / 1e6,
  };
}
