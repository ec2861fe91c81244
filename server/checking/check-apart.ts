import { fork } from 'node:child_process';
import { type CheckResult, errorResult } from './result.ts';
import type { Job, JobMessage } from './worker.ts';

/** The watchdog ends a loop within 2 s. These end whatever else hangs, and a file that is very slow. */
const PATIENCE_S = { forATrial: 20, inAll: 180 };
const MOST_HEAP_MB = 1024;

/** Checks one file in a process of its own. Whatever becomes of that, this gives a result. */
export function checkApart(job: Job): Promise<CheckResult> {
  const { file, error } = job.handIn;
  if (error) return Promise.resolve(errorResult(file, error));

  // What the file prints goes nowhere, since it would do so in each of many thousand trials.
  const child = fork(new URL('./worker.js', import.meta.url), {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [`--max-old-space-size=${MOST_HEAP_MB}`],
  });
  const limitS = PATIENCE_S.inAll * Math.max(1, job.settings.effort);
  let result = errorResult(
    file,
    `Its process ended before the check did. It may have used over ${MOST_HEAP_MB} MB of memory.`,
  );
  const giveUp = (cause: string) => () => {
    result = errorResult(file, cause);
    child.kill('SIGKILL');
  };
  const hung = setTimeout(
    giveUp(`One trial did not end within ${PATIENCE_S.forATrial} s.`),
    1000 * PATIENCE_S.forATrial,
  );
  const overdue = setTimeout(
    giveUp(`It is too slow: the check did not end within ${limitS} s.`),
    1000 * limitS,
  );

  child.on('message', (message: JobMessage) => {
    if (message === 'alive') hung.refresh();
    else if (message?.result) result = message.result;
  });
  child.send(job);
  return new Promise((resolve, reject) => {
    child.once('error', reject).once('close', () => {
      clearTimeout(hung);
      clearTimeout(overdue);
      resolve(result);
    });
  });
}
