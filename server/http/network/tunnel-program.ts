import { type ChildProcess, fork } from 'node:child_process';
import { devNull } from 'node:os';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { oneLine, shortened } from '../../../shared/plain-text.ts';
import { builtScript } from '../../runtime/built-pages.ts';
import type { Kept } from '../../runtime/keeper.ts';

const MOST_QUOTED = 200;

const INSTALLING: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Install it with "brew install cloudflared".',
  win32:
    'Install it with "winget install --id Cloudflare.cloudflared", and start beeproom in a new terminal.',
  linux: 'Install the package "cloudflared" from https://pkg.cloudflare.com.',
};

export function howToInstall(platform = process.platform): string {
  const advice =
    INSTALLING[platform] ?? 'It is at https://github.com/cloudflare/cloudflared/releases.';
  return `A public link needs Cloudflare's program cloudflared, which is not on the PATH. ${advice}`;
}

function quickTunnel(port: number): Kept {
  const args = [
    'tunnel',
    // The rules in a config.yaml of the user's would take the place of --url.
    ...['--config', devNull],
    '--no-autoupdate',
    // It may not fall back from QUIC, which many campus networks block.
    ...['--protocol', 'http2'],
    ...['--url', `http://127.0.0.1:${port}`],
  ];
  return { command: 'cloudflared', args };
}

/** One run of the program that makes a tunnel. */
export class TunnelProgram {
  readonly isCloudflare: boolean;
  /** The public one, once it is printed. */
  address?: string;
  /** Resolves once it has ended, with what the host should be told. */
  readonly ended: Promise<{ trouble: string; missing: boolean }>;
  readonly #keeper: ChildProcess;
  #lastLine = '';

  /** With no command, it is Cloudflare's. */
  constructor(command: string | undefined, port: number) {
    this.isCloudflare = command === undefined || /\bcloudflared\b/.test(command);
    const kept = command
      ? { command: command.replaceAll('{port}', String(port)) }
      : quickTunnel(port);
    const keeper = fork(builtScript('server/runtime/keeper.js'), [JSON.stringify(kept)], {
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      execArgv: [],
    });
    this.#keeper = keeper;
    for (const output of [keeper.stdout!, keeper.stderr!]) {
      createInterface(output).on('line', (line) => this.#read(stripVTControlCharacters(line)));
    }
    let missing = false;
    keeper.on('message', (ending) => {
      missing = ending === 'missing';
    });
    this.ended = new Promise((resolve) => {
      const tell = () => resolve({ missing, trouble: this.#endingInWords(missing) });
      // What it printed last may still be on its way, but a stray process may hold the pipes open for ever.
      keeper
        .on('close', tell)
        .on('error', tell)
        .on('exit', () => setTimeout(tell, 100));
    });
  }

  /** For a message, with a space before it. */
  get lastWords(): string {
    return this.#lastLine && ` It last said: "${shortened(this.#lastLine, MOST_QUOTED)}".`;
  }

  async stop(): Promise<void> {
    if (this.#keeper.connected) this.#keeper.disconnect();
    await this.ended;
  }

  #read(line: string): void {
    this.#lastLine = oneLine(line).trim() || this.#lastLine;
    for (const [text] of line.matchAll(/https:\/\/[^\s"'<>|(),\\]+/g)) {
      const address = text.replace(/[./]+$/, '');
      if (!URL.canParse(address)) continue;
      // cloudflared first links to its terms of use, and names its own service in an error. Those have paths.
      if (!this.isCloudflare || new URL(address).pathname === '/') this.address ??= address;
    }
  }

  #endingInWords(missing: boolean): string {
    if (!missing) return `The tunnel's program has ended.${this.lastWords}`;
    if (this.isCloudflare) return howToInstall();
    return `The tunnel's program was not found. Install it, or mend the command.${this.lastWords}`;
  }
}
