import { fork } from 'node:child_process';
import { oneLine } from '../../shared/plain-text.ts';
import { builtScript } from '../runtime/built-pages.ts';
import { type Job, type JobMessage, MOST_MEMORY_MB } from './job.ts';
import { type CheckResult, errorResult } from './result.ts';

/** The watchdog ends a loop within 2 s. These end whatever else hangs, and a file that is very slow. */
const PATIENCE_S = { forATrial: 20, inAll: 180 };

/** Checks one file in a process of its own. Whatever becomes of that, this gives a result. */
export async function checkApart(job: Job): Promise<CheckResult> {
  const { file, student, error, notes = [] } = job.handIn;
  const result = error ? errorResult(file, error) : await inProcess(job);
  return {
    ...result,
    student,
    notes: [...notes, ...result.notes],
    error: result.error && oneLine(result.error),
  };
}

function inProcess(job: Job): Promise<CheckResult> {
  const { file } = job.handIn;
  const child = fork(builtScript('server/checking/worker.js'), {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [`--max-old-space-size=${MOST_MEMORY_MB}`],
  });
  const limitS = PATIENCE_S.inAll * Math.max(1, job.settings.effort);
  let result = errorResult(
    file,
    `Its process ended before the check did. It may have used over ${MOST_MEMORY_MB} MB of memory.`,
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
