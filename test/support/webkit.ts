import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { findProgram } from './programs.ts';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

function miniBrowser(): string | undefined {
  return readdirSync('/usr/lib')
    .flatMap((triplet) =>
      ['4.1', '4.0'].map((api) => `/usr/lib/${triplet}/webkit2gtk-${api}/MiniBrowser`),
    )
    .find(existsSync);
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** WebKitGTK on a display of its own, over WebDriver. It has the few methods of a page that tests use. */
export async function launchWebKit({ env = {} } = {}) {
  const screen = ['-displayfd', '1', '-screen', '0', '1280x800x24', '-nolisten', 'tcp'];
  const xvfb = spawn(findProgram('xvfb'), screen, { stdio: ['ignore', 'pipe', 'ignore'] });
  const display = `:${String((await once(xvfb.stdout, 'data'))[0]).trim()}`;
  const port = await freePort();
  const driver = spawn(findProgram('webkit'), ['--host=127.0.0.1', `--port=${port}`], {
    env: { ...process.env, ...env, DISPLAY: display, WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
    stdio: 'ignore',
    // A group of its own, so that the browser's processes end with it.
    detached: true,
  });
  const stop = () => {
    process.kill(-driver.pid);
    xvfb.kill();
  };

  async function ask(method: string, path: string, body?: object) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }
  while (!(await ask('GET', '/status').catch(() => false))) {
    if (driver.exitCode !== null) throw new Error('WebKitWebDriver did not start.');
    await setTimeout(50);
  }
  const options = { binary: miniBrowser(), args: ['--automation', '--enable-media-stream=true'] };
  const capabilities = {
    alwaysMatch: { 'webkitgtk:browserOptions': options, timeouts: { implicit: 30_000 } },
  };
  const { sessionId } = await ask('POST', '/session', { capabilities }).catch((error) => {
    stop();
    throw error;
  });
  const post = (path: string, body = {}) => ask('POST', `/session/${sessionId}${path}`, body);

  const page = {
    goto: (url: string) => post('/url', { url }),
    evaluate: (expression: string) =>
      post('/execute/sync', { script: `return ${expression}`, args: [] }),
    locator: (value: string) => ({
      async click() {
        const element = await post('/element', { using: 'css selector', value });
        await post(`/element/${element[ELEMENT]}/click`);
      },
    }),
    display,
  };
  return {
    newPage: async () => page,
    close: () => ask('DELETE', `/session/${sessionId}`).finally(stop),
  };
}
