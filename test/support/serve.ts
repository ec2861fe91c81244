import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { CLI } from './cli.ts';
import { hostOf } from './room.ts';

/** `beeproom serve` as a process of its own, on loopback. Later flags override earlier ones. */
export async function serveProcess(dataFolder: string, flags: string[] = [], env = {}) {
  const args = [
    CLI,
    'serve',
    '--json',
    '--host',
    '127.0.0.1',
    '--port',
    '0',
    '--data',
    dataFolder,
    ...flags,
  ];
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof line !== 'string') throw new Error(`The server exited with ${line}.`);
  const links = JSON.parse(line);
  return {
    ...links,
    ...hostOf(links),
    pid: child.pid,
    async close(signal: NodeJS.Signals = 'SIGINT') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
