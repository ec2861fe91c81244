import { expect, onTestFinished, test } from 'vitest';
import { readBuilt } from '../../server/runtime/built-pages.ts';
import { scratchFolder } from '../support/cli.ts';
import { serveProcess } from '../support/serve.ts';

function expectNotices(text: string, packages: string[]) {
  const notices = text.split('\n----------\n');
  for (const name of packages) {
    expect(notices.find((notice) => notice.startsWith(`\n${name} `))).toMatch(/copyright/i);
  }
}

test('the server gives the notices of what its pages bundle', async () => {
  const room = await serveProcess(scratchFolder(), ['--http']);
  onTestFinished(() => room.close());
  const text = await (await fetch(new URL('/notices.txt', room.joinUrl))).text();
  expectNotices(text, ['tone', 'preact', 'socket.io-client', 'seedrandom', 'fft.js']);
});

test('a page that works with no server holds its own notices', async () => {
  expectNotices(await readBuilt('playground.html'), ['preact', '@codemirror/view', 'sucrase']);
  expectNotices(await readBuilt('viewer.js'), ['preact']);
});
