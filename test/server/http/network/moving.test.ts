import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import { connect } from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../../../server/http/network/listener.ts';
import { openRoom } from '../../../support/room.ts';

vi.mock('node:os', { spy: true });
vi.mock('../../../../server/http/network/listener.ts', async (original) => {
  const real = await original();
  // The server believes that it listens everywhere, and stays on loopback.
  return { listen: vi.fn((http, options) => real.listen(http, { ...options, host: '127.0.0.1' })) };
});

const card = (address) => [{ address, family: 'IPv4' }];

test('a new address gets the QR code and a certificate, and the old one keeps its own', async () => {
  vi.mocked(networkInterfaces).mockReturnValue({ eth0: card('127.0.0.1') });
  const room = await openRoom({ host: '0.0.0.0', tls: 'self-signed' });
  onTestFinished(room.close);
  const { port } = await vi.mocked(listen).mock.results[0].value;
  async function served() {
    const socket = connect({ host: '127.0.0.1', port, rejectUnauthorized: false });
    await once(socket, 'secureConnect');
    const { fingerprint } = socket.getPeerX509Certificate();
    socket.destroy();
    return fingerprint;
  }
  const before = await served();

  vi.mocked(networkInterfaces).mockReturnValue({
    eth0: card('127.0.0.1'),
    wlan0: card('127.0.0.8'),
  });
  await expect.poll(async () => (await room.room()).joinUrl).toContain('//127.0.0.8:');
  expect(await served()).toBe(before);
  const { cert } = vi.mocked(listen).mock.calls[0][1].certificateAt('::ffff:127.0.0.8');
  expect(new X509Certificate(cert).checkIP('127.0.0.8')).toBe('127.0.0.8');
});
