import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ownCertificate } from './certificate.ts';
import { scratchFolder } from './cli.ts';

export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Caddy on loopback, with the line that the manual gives for a path, and a certificate of ours. */
export async function openCaddy(port: number, upstream: string) {
  const folder = scratchFolder();
  const manual = readFileSync(new URL('../../docs/hosting.md', import.meta.url), 'utf8');
  const line = /reverse_proxy \S+/.exec(manual)[0];
  await ownCertificate(folder);
  const site = `bind 127.0.0.1\ntls certificate.pem certificate.pem\n${line} ${upstream}`;
  const settings = `{\nadmin off\nauto_https off\n}\nhttps://127.0.0.1:${port} {\n${site}\n}\n`;
  writeFileSync(join(folder, 'Caddyfile'), settings);
  const env = { ...process.env, HOME: folder, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder };
  const caddy = spawn('caddy', ['run'], { cwd: folder, env, stdio: ['ignore', 'ignore', 'pipe'] });
  const said = [];
  await new Promise((resolve, reject) => {
    caddy.on('exit', () => reject(new Error(`Caddy has ended: ${said.join('\n')}`)));
    createInterface(caddy.stderr).on('line', (text) => {
      said.push(text);
      if (text.includes('serving initial configuration')) resolve();
    });
  });
  return { close: () => void caddy.kill('SIGKILL') };
}
