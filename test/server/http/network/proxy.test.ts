import { once } from 'node:events';
import { get } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { openRoom, socketNode } from '../../../support/room.ts';

async function open(options) {
  const room = await openRoom(options);
  onTestFinished(room.close);
  return { ...room, root: new URL(room.apiUrl).origin };
}

/** Only Linux has a second address on loopback. */
test.runIf(process.platform === 'linux').each([
  ['a proxy that says so', 'https://beep.example.org', { 'X-Forwarded-Proto': 'https' }, 200],
  ['a proxy that adds no header', 'https://beep.example.org', {}, 200],
  ['somebody who has typed the address', undefined, { 'X-Forwarded-Proto': 'https' }, 308],
])('plain HTTP from another address, by %s', async (_, publicUrl, headers, status) => {
  const { root } = await open({ tls: 'self-signed', publicUrl });
  const [response] = await once(get(root, { localAddress: '127.0.0.2', headers }), 'response');
  expect(response.resume().statusCode).toBe(status);
});

test.each(['/beep', ''])(
  'under a public path, all works whether the proxy passes "%s"',
  async (path) => {
    const room = await open({ publicUrl: 'https://example.org/beep' });
    const [code] = room.joinUrl.match(/[^/]+$/);
    expect(room.joinUrl).toBe(`https://example.org/beep/${code}`);
    const page = await fetch(`${room.root}${path}/${code}/?name=Ada`);
    expect(page.url).toBe(`${room.root}${path}/${code}?name=Ada`);
    const [, script] = /src="(.+?)"/.exec(await page.text());
    expect((await fetch(new URL(script, page.url))).headers.get('Content-Type')).toMatch(
      /javascript/,
    );
    expect(script).toMatch(/^\.\//);
    expect(await (await fetch(`${room.root}${path}/health`)).json()).toMatchObject({ ok: true });

    const node = socketNode(`${room.root}${path}/${code}`, { name: 'Ada' });
    onTestFinished(node.close);
    expect(await node.welcome).toMatchObject({ name: 'Ada' });
  },
);

test('with no proxy named, a made-up address does not get a guesser more tries', async () => {
  const room = await open({});
  const guess = (_, at) => {
    const extraHeaders = { 'X-Forwarded-For': `198.51.100.${at}` };
    const node = socketNode(room.joinUrl, { code: 'AAAAA' }, { extraHeaders });
    onTestFinished(node.close);
    return node.welcome.catch(String);
  };
  expect((await Promise.all(Array.from({ length: 150 }, guess))).join()).toContain('Too many');
});
