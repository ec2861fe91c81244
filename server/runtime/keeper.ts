import { spawn, spawnSync } from 'node:child_process';

// Runs one program, and ends it with all that it has started once the server is gone, even a killed one.
// This process leads a group of its own, so Ctrl-C reaches only the server.

/** What is to be run. With `args` left out, `command` is a line for the shell. */
export interface Kept {
  command: string;
  args?: string[];
}

/** cloudflared would wait half a minute for its connections. */
const GRACE_MS = 1000;
const SHELL_NOT_FOUND = 127;

const { command, args }: Kept = JSON.parse(process.argv[2]!);
const program = spawn(command, args ?? [], {
  shell: !args,
  // Some, such as ssh, end with their input.
  stdio: ['pipe', 'inherit', 'inherit'],
  windowsHide: true,
});

function signalAll(signal: NodeJS.Signals): void {
  if (process.platform !== 'win32') process.kill(0, signal);
  else spawnSync('taskkill', ['/T', '/F', '/PID', String(process.pid)]);
}

function report(ending: 'missing' | 'ended'): void {
  process.send!(ending, () => signalAll('SIGKILL'));
}

function end(): void {
  signalAll('SIGTERM');
  setTimeout(signalAll, GRACE_MS, 'SIGKILL');
}

program.on('error', () => report('missing'));
program.on('exit', (code) => report(code === SHELL_NOT_FOUND ? 'missing' : 'ended'));
// It is among those that it signals, and must outlive them.
process.on('SIGTERM', () => {}).once('SIGTERM', end);
process.on('disconnect', end);
if (!process.connected) end();
