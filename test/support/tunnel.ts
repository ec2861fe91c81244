import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ownCertificate } from './certificate.ts';
import { scratchFolder } from './cli.ts';

const SCRIPT = fileURLToPath(new URL('./stand-in-tunnel.mjs', import.meta.url));

/** With `env`, a server finds the stand-in as cloudflared, and trusts its certificate. */
export async function standInTunnel() {
  const folder = scratchFolder();
  const { cert } = await ownCertificate(folder);
  const program = `"${process.execPath}" "${SCRIPT}"`;
  writeFileSync(join(folder, 'cloudflared'), `#!/bin/sh\nexec ${program} "$@"\n`, { mode: 0o755 });
  return {
    command: `${program} {port}`,
    ca: cert,
    env: {
      STAND_IN: folder,
      NODE_EXTRA_CA_CERTS: join(folder, 'certificate.pem'),
      PATH: folder + delimiter + process.env.PATH,
    },
    started: () => JSON.parse(readFileSync(join(folder, 'started.json'), 'utf8')),
    break: () => writeFileSync(join(folder, 'broken'), ''),
    mend: () => rmSync(join(folder, 'broken')),
  };
}

/** A process that nobody has waited for stays in the table, as it does where there is no init. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
