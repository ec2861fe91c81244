import { readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { parseJson } from '../../../shared/formats/files/lines.ts';
import { InputError } from '../../../shared/input-error.ts';

/** Two readings of the time at which the machine started differ by less. */
const SAME_START_S = 60;

/** The locks of this process, which may hold several servers. */
const held = new Set<string>();

const machineStartS = () => Math.round(Date.now() / 1000 - uptime());

/** After a restart of the machine or of a container, another process may have the same id. */
function holderOf(path: string): number | undefined {
  const { pid, startS } = Object(parseJson(readFileSync(path, 'utf8')));
  if (pid === process.pid) return held.has(path) ? pid : undefined;
  if (!(pid > 0 && Math.abs(startS - machineStartS()) < SAME_START_S)) return undefined;
  try {
    process.kill(pid, 0);
    return pid;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM' ? pid : undefined;
  }
}

/** Keeps a second server out of the data folder. Gives the way to let go. A dead server's lock is void. */
export function lockDataFolder(folder: string): () => void {
  const path = join(realpathSync(folder), 'server.lock');
  const content = JSON.stringify({ pid: process.pid, startS: machineStartS() });
  try {
    writeFileSync(path, content, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const holder = holderOf(path);
    if (holder !== undefined) {
      throw new InputError(
        `Another server, process ${holder}, is using the data folder ${folder}. Stop it, or choose another folder with --data.`,
      );
    }
    writeFileSync(path, content);
  }
  held.add(path);
  return () => {
    if (held.delete(path)) rmSync(path, { force: true });
  };
}
