import { get } from 'node:https';
import { devNull } from 'node:os';
import { io } from 'socket.io-client';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Tunnel } from '../../../../server/http/network/tunnel.ts';
import { howToInstall } from '../../../../server/http/network/tunnel-program.ts';
import { Addresses } from '../../../../server/state/addresses.ts';
import { scratchFolder } from '../../../support/cli.ts';
import { next, socketNode } from '../../../support/room.ts';
import { serveProcess } from '../../../support/serve.ts';
import { isRunning, standInTunnel } from '../../../support/tunnel.ts';

async function serveWith(standIn, ...flags) {
  const room = await serveProcess(scratchFolder(), ['--http', ...flags], standIn.env);
  onTestFinished(() => room.close());
  return { ...room, tunnel: async () => (await room.room()).tunnel };
}

function phoneAt(joinUrl, { ca }, hello = {}, extraHeaders = {}) {
  const node = socketNode(joinUrl, hello, { ca, extraHeaders, transports: ['websocket'] });
  onTestFinished(node.close);
  return node.welcome;
}

describe.skipIf(process.platform === 'win32')('with a stand-in on loopback', () => {
  test("--tunnel starts cloudflared apart from the user's settings, and prints a link that works", async () => {
    const standIn = await standInTunnel();
    const room = await serveWith(standIn, '--tunnel');
    const { args, url } = standIn.started();
    expect(args.join(' ')).toContain(`--config ${devNull} --no-autoupdate --protocol http2`);
    expect(new URL(room.joinUrl).origin).toBe(url);
    expect(await phoneAt(room.joinUrl, standIn, { name: 'Ada' })).toMatchObject({ name: 'Ada' });
  });

  test('nothing is public until the host asks, and the QR code waits until the address works', async () => {
    const standIn = await standInTunnel();
    standIn.break();
    const room = await serveWith(standIn);
    await room.call('PATCH', '/room', { origin: new URL(room.joinUrl).origin });
    expect(await room.tunnel()).toEqual({ state: 'off' });
    expect(standIn.started).toThrow('ENOENT');

    await room.call('PUT', '/tunnel');
    await expect.poll(room.tunnel).toMatchObject({ state: 'failed' });
    expect((await room.tunnel()).trouble).toContain('port 7844');
    expect((await room.room()).joinUrl).toBe(room.joinUrl);
    await phoneAt(room.joinUrl, standIn);

    standIn.mend();
    const { url, pid } = standIn.started();
    await expect.poll(room.room).toMatchObject({ origin: url, tunnel: { state: 'open' } });
    expect(await room.call('DELETE', '/tunnel')).toMatchObject({ joinUrl: room.joinUrl });
    await expect.poll(() => isRunning(pid)).toBe(false);
  });

  test('a tunnel that dies is started again, and the QR code follows it', async () => {
    const standIn = await standInTunnel();
    const room = await serveWith(standIn, '--tunnel', standIn.command);
    const first = standIn.started();
    const { socket } = socketNode(room.joinUrl, {}, { ca: standIn.ca, reconnection: false });
    onTestFinished(() => void socket.close());
    await expect.poll(async () => (await room.room()).nodes[0]?.status).toBe('failed');
    process.kill(first.pid, 'SIGKILL');
    await expect.poll(() => standIn.started().pid).not.toBe(first.pid);
    await expect.poll(async () => (await room.room()).origin).toBe(standIn.started().url);
    expect((await room.tunnel()).trouble).toContain('scan again');
  });

  test.each(['SIGTERM', 'SIGKILL'])('it ends with a server that gets %s', async (signal) => {
    const standIn = await standInTunnel();
    const room = await serveWith(standIn, '--tunnel', standIn.command);
    const { pid } = standIn.started();
    expect(isRunning(pid)).toBe(true);
    await room.close(signal);
    await expect.poll(() => isRunning(pid)).toBe(false);
  });

  test("through it, even the host's key opens nothing", async () => {
    const standIn = await standInTunnel();
    const { hostKey } = await serveWith(standIn, '--tunnel');
    const { ca } = standIn;
    const { url } = standIn.started();
    const headers = { Authorization: `Bearer ${hostKey}`, Host: '127.0.0.1' };
    const statusOf = (path) =>
      new Promise((resolve) =>
        get(url + path, { ca, headers }, (got) => resolve(got.resume().statusCode)),
      );
    const paths = ['/', '/host', '/api/room', '/API/room'];
    expect(await Promise.all(paths.map(statusOf))).toEqual([200, 302, 403, 403]);
    const feed = io(`${url}/host`, { auth: { hostKey }, ca, forceNew: true });
    onTestFinished(() => void feed.close());
    expect((await next(feed, 'connect_error')).message).toMatch(/host key/);
  });

  test('one who guesses codes, under whatever address they claim, locks out nobody else', async () => {
    const standIn = await standInTunnel();
    const room = await serveWith(standIn, '--tunnel');
    const guess = (_, at) => {
      const headers = { 'X-Visitor': `2001:db8::${at}`, 'X-Forwarded-For': `198.51.100.${at}` };
      return phoneAt(room.joinUrl, standIn, { code: 'AAAAA' }, headers).catch(String);
    };
    expect((await Promise.all(Array.from({ length: 150 }, guess))).join()).toContain('Too many');
    const typed = { code: (await room.room()).code, name: 'Ada' };
    const welcome = phoneAt(room.joinUrl, standIn, typed, { 'X-Visitor': '203.0.113.7' });
    expect(await welcome).toMatchObject({ name: 'Ada' });
  });

  test("the lobby warns before Cloudflare's 200 requests are reached", async () => {
    const standIn = await standInTunnel();
    const room = await serveWith(standIn, '--tunnel');
    const gather = (length) =>
      Promise.all(Array.from({ length }, () => phoneAt(room.joinUrl, standIn)));
    await gather(100);
    expect((await room.tunnel()).trouble).toBeUndefined();
    await gather(60);
    await expect.poll(async () => (await room.tunnel()).trouble).toContain('nearly full');
  });

  test('without the program, the room says how to install it, and works on its own network', async () => {
    const room = await serveWith({ env: { PATH: scratchFolder() } }, '--tunnel');
    expect(await room.tunnel()).toEqual({ state: 'failed', trouble: howToInstall() });
    expect(await phoneAt(room.joinUrl, {}, { name: 'Ada' })).toMatchObject({ name: 'Ada' });
  });

  test.each([
    [
      'prints no address',
      'echo Log in first; sleep 60',
      /no https:.*"Log in first".*started again/,
    ],
    ['ends', 'echo No such user; exit 1', /has ended.*"No such user".*started again/],
    ['does not exist', 'no-such-tunnel {port}', /was not found/],
  ])('of a command that %s, the host is told so', async (_, command, said) => {
    const addresses = new Addresses({ selfSigned: false });
    const troubles = [];
    addresses.on('change', () => troubles.push(addresses.tunnel.trouble));
    const waits = { tickMs: 10, checkEveryMs: 10, firstWaitMs: 10, longestWaitMs: 10 };
    const patience = { ...waits, reportAfterMs: 500, restartAfterMs: 2000 };
    const openDoor = async () => ({ port: 1, load: 0, close: async () => {} });
    const tunnel = new Tunnel({ command, serverId: '', addresses, openDoor, patience });
    onTestFinished(() => tunnel.close());
    await tunnel.open();
    await expect.poll(() => troubles.join('\n')).toMatch(said);
  });
});

test('each system has its own way to install cloudflared', () => {
  expect(howToInstall('darwin')).toContain('brew install cloudflared');
  expect(howToInstall('win32')).toContain('winget install');
});
