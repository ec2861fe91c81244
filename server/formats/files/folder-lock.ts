import { readFileSync, realpathSync, rmSync, statSync, utimes, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { parseJson } from '../../../shared/files/text/lines.ts';
import { InputError } from '../../../shared/input-error.ts';

/** A server touches its lock this often. One that has missed a few turns is taken to be dead. */
const TOUCH_MS = 2000;
const STALE_MS = 4 * TOUCH_MS;

/** The locks of this process, which may hold several servers. */
const held = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** On this machine a dead server shows at once, by its process. In another container only time shows it. */
function holderOf(path: string): string | undefined {
  const { pid, host } = Object(parseJson(readFileSync(path, 'utf8')));
  const isFresh = Date.now() - statSync(path).mtimeMs < STALE_MS;
  const mayRun = host !== hostname() || (pid !== process.pid && isRunning(pid));
  return held.has(path) || (pid > 0 && isFresh && mayRun) ? `process ${pid} on ${host}` : undefined;
}

/** Keeps a second server out of the data folder. Gives the way to let go. A dead server's lock is void. */
export function lockDataFolder(folder: string): () => void {
  const path = join(realpathSync(folder), 'server.lock');
  const content = JSON.stringify({ pid: process.pid, host: hostname() });
  try {
    writeFileSync(path, content, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const holder = holderOf(path);
    if (holder !== undefined) {
      throw new InputError(
        `Another server, ${holder}, is using the data folder ${folder}. Stop it, or choose another folder with --data.`,
      );
    }
    writeFileSync(path, content);
  }
  held.add(path);
  const touching = setInterval(
    () => utimes(path, new Date(), new Date(), () => {}),
    TOUCH_MS,
  ).unref();
  return () => {
    clearInterval(touching);
    if (held.delete(path)) rmSync(path, { force: true });
  };
}
