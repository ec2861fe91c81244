import { X509Certificate } from 'node:crypto';
import { createServer } from 'node:http';
import { get } from 'node:https';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { lanAddresses, namesOf } from '../../../../server/http/network/addresses.ts';
import { readCertificate } from '../../../../server/http/network/certificate.ts';
import { listen } from '../../../../server/http/network/listener.ts';
import { ownCertificate } from '../../../support/certificate.ts';
import { scratchFile, scratchFolder } from '../../../support/cli.ts';
import { openRoom, socketNode } from '../../../support/room.ts';

test('the Wi-Fi address comes before those of containers, and 0.0.0.0 is never offered', () => {
  const card = (address, internal = false) => [{ address, family: 'IPv4', internal }];
  const cards = {
    lo: card('127.0.0.1', true),
    docker0: card('172.17.0.1'),
    wlan0: card('192.168.1.7'),
  };
  expect(lanAddresses(cards)).toEqual(['192.168.1.7', '172.17.0.1']);
  expect(namesOf('0.0.0.0').forPhones).not.toContain('0.0.0.0');
});

test("the certificate meets Apple's rules, and an address keeps its own until it expires", async () => {
  const folder = scratchFolder();
  const first = await ownCertificate(folder, ['localhost', '127.0.0.1']);
  const parsed = new X509Certificate(first.cert);
  expect(parsed.publicKey.asymmetricKeyDetails.modulusLength).toBe(2048);
  expect(parsed.keyUsage).toContain('1.3.6.1.5.5.7.3.1');
  const sha256WithRsa = '2a864886f70d01010b';
  expect(parsed.raw.toString('hex')).toContain(sha256WithRsa);
  expect(Date.parse(parsed.validTo) - Date.parse(parsed.validFrom)).toBeLessThan(825 * 86_400_000);

  expect(await ownCertificate(folder, ['localhost'])).toEqual(first);
  const moved = await ownCertificate(folder, ['127.0.0.2']);
  expect(new X509Certificate(moved.cert).checkIP('127.0.0.2')).toBe('127.0.0.2');
  expect(await ownCertificate(folder, ['127.0.0.1', '127.0.0.3'])).toEqual(first);
  expect(await ownCertificate(folder, ['127.0.0.2', '127.0.0.3'])).toEqual(moved);

  vi.setSystemTime(Date.now() + 801 * 86_400_000);
  onTestFinished(() => vi.useRealTimers());
  expect(await ownCertificate(folder, ['127.0.0.2'])).not.toEqual(moved);
});

test('a file that is no certificate is named', async () => {
  const path = scratchFile('notes.txt', 'hello');
  await expect(readCertificate(path, path)).rejects.toThrow(
    /Cannot use the certificate .*notes\.txt/,
  );
});

test('one port answers both HTTPS and HTTP, and a second server is told that it is taken', async () => {
  const host = '127.0.0.1';
  const certificate = await ownCertificate(scratchFolder(), [host]);
  const http = createServer((request, response) =>
    response.end(request.socket.encrypted ? 'tls' : 'plain'),
  );
  const { port, close } = await listen(http, { port: 0, host, certificateAt: () => certificate });
  onTestFinished(close);

  expect(await (await fetch(`http://${host}:${port}`)).text()).toBe('plain');
  const secure = await new Promise((resolve) => get({ host, port, ca: certificate.cert }, resolve));
  expect(await text(secure)).toBe('tls');
  await expect(listen(http, { port, host })).rejects.toThrow(/port is taken/);
});

test('a request that never ends is dropped', async () => {
  const http = createServer({ headersTimeout: 20, connectionsCheckingInterval: 10 });
  const { port, close } = await listen(http, { port: 0, host: '127.0.0.1' });
  onTestFinished(close);
  const socket = connect(port, '127.0.0.1');
  socket.write('GET / HT');
  expect(await text(socket)).toContain('408');
});

test('behind a proxy the QR code has the public address, whose pages alone may open sockets', async () => {
  const publicUrl = 'https://beep.example.org';
  const room = await openRoom({ publicUrl });
  onTestFinished(room.close);
  const { origin, pathname } = new URL(room.joinUrl);
  expect(origin).toBe(publicUrl);
  function from(Origin: string) {
    const options = { extraHeaders: { Origin }, transports: ['websocket'], reconnection: false };
    const { socket, close } = socketNode(new URL(pathname, room.apiUrl).href, {}, options);
    onTestFinished(close);
    return new Promise((resolve) =>
      socket.on('welcome', () => resolve(true)).on('connect_error', () => resolve(false)),
    );
  }
  expect([await from(publicUrl), await from('https://elsewhere.example')]).toEqual([true, false]);
});

test.each([
  ['Radmin VPN', '26.14.3.9', {}],
  ['NordLynx', '10.5.0.2', {}],
  ['Ethernet 2', '192.168.56.1', {}],
  ['Ethernet 3', '192.168.99.1', { mac: '0a:00:27:00:00:0b' }],
  ['Work', '10.8.0.6', { netmask: '255.255.255.255' }],
  ['en0', '192.0.0.2', {}],
])('%s at %s does not win the QR code', (name, address, more) => {
  const card = (address, more) => [{ address, family: 'IPv4', mac: '3c:22:fb:01:02:03', ...more }];
  const cards = { [name]: card(address, more), 'Ethernet 9': card('131.111.8.20') };
  expect(lanAddresses(cards)).toEqual(['131.111.8.20', address]);
});
