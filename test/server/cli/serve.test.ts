import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { beeproom, scratchFile, scratchFolder } from '../../support/cli.ts';
import { isWindows } from '../../support/programs.ts';
import { openRoom, socketNode } from '../../support/room.ts';
import { serveProcess } from '../../support/serve.ts';

async function serve(folder, ...flags) {
  const room = await serveProcess(folder, flags);
  onTestFinished(() => room.close('SIGKILL'));
  return room;
}

test.each(isWindows ? ['SIGKILL'] : ['SIGKILL', 'SIGINT'])(
  'after %s the links still work, nodes return and the run is kept',
  async (signal) => {
    const folder = scratchFolder();
    const before = await serve(folder, '--http', '--bots', '3');
    const node = socketNode(before.joinUrl, { name: 'Ada' });
    onTestFinished(node.close);
    const run = await before.start({ algorithm: 'room', medium: 'simulated', slotMs: 5 });
    await expect.poll(run.view).toMatchObject({ valid: true, states: { Ada: expect.any(String) } });
    const { slot } = await run.view();
    let silenced = false;
    node.socket.on('run', (brief) => (silenced ||= brief?.over === true));
    await before.close(signal);

    const after = await serve(folder, '--http', '--port', new URL(before.apiUrl).port);
    expect([after.joinUrl, after.dashboardUrl]).toEqual([before.joinUrl, before.dashboardUrl]);
    await expect.poll(after.statuses).toEqual({ Ada: 'failed' });
    expect(silenced).toBe(signal === 'SIGINT');
    const stored = await run.view();
    expect(stored.status).toBe('interrupted');
    expect(stored.slot).toBeGreaterThanOrEqual(slot);
    expect((await run.records()).at(-1).type === 'end').toBe(signal === 'SIGINT');
  },
);

test('phones get HTTPS, and the host a link with no certificate to warn about', async () => {
  const room = await serve(scratchFolder());
  expect(room.joinUrl).toMatch(/^https:/);
  expect(room.dashboardUrl).toMatch(/^http:/);
  expect((await fetch(room.dashboardUrl)).status).toBe(200);
});

test('a data folder that cannot be written gives one line', async () => {
  const file = scratchFile('file', '');
  const { code, stderr } = await beeproom(
    'serve',
    '--host',
    '127.0.0.1',
    '--data',
    join(file, 'data'),
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(/^error: Cannot write to the data folder .*--data\.\n$/);
});

test.each([
  ['recordings', (path) => writeFileSync(path, ''), /^Cannot write to the data folder/],
  ['certificate.pem', mkdirSync, /^Cannot write to the data folder/],
  ['keys.json', mkdirSync, /^Cannot read .*keys\.json/],
  ['keys.json', (path) => writeFileSync(path, ''), /keys\.json is damaged/],
])('a data folder whose %s is of no use is explained', async (name, spoil, message) => {
  const dataFolder = scratchFolder();
  spoil(join(dataFolder, name));
  await expect(openRoom({ dataFolder, tls: 'self-signed' })).rejects.toThrow(message);
});

test("the host's own profile joins the built-in ones", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'low.yaml'), 'lowHz: 2000');
  const room = await serve(folder, '--http', '--profile', join(folder, 'low.yaml'));
  expect(await room.room()).toMatchObject({
    profile: 'low',
    profiles: expect.arrayContaining(['audible', 'low']),
  });
});
