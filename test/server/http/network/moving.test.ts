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

const onWifi = (address) =>
  vi.mocked(networkInterfaces).mockReturnValue({ wlan0: [{ address, family: 'IPv4' }] });

test('when the host changes network, the QR code and the certificate follow', async () => {
  onWifi('127.0.0.7');
  const room = await openRoom({ host: '0.0.0.0', tls: 'self-signed' });
  onTestFinished(room.close);
  const { port } = await vi.mocked(listen).mock.results[0].value;
  await room.call('PATCH', '/room', { origin: `https://127.0.0.7:${port}` });

  onWifi('127.0.0.8');
  await expect.poll(async () => (await room.room()).joinUrl).toContain('//127.0.0.8:');
  const socket = connect({ host: '127.0.0.1', port, rejectUnauthorized: false });
  await once(socket, 'secureConnect');
  expect(socket.getPeerX509Certificate().checkIP('127.0.0.8')).toBe('127.0.0.8');
  socket.destroy();
});
