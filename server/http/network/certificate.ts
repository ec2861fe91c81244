import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { generate } from 'selfsigned';
import { InputError } from '../../../shared/input-error.ts';
import { writeSecret } from '../../formats/files/data-folder.ts';

export interface Certificate {
  cert: string;
  key: string;
}

const DAY_MS = 86_400_000;
/** Apple's devices refuse more than 825 days, with no way past the warning. */
const LIFETIME_MS = 800 * DAY_MS;

export async function readCertificate(certPath: string, keyPath: string): Promise<Certificate> {
  try {
    const certificate = {
      cert: await readFile(certPath, 'utf8'),
      key: await readFile(keyPath, 'utf8'),
    };
    createSecureContext(certificate);
    if (!certificate.key || expiresMs(new X509Certificate(certificate.cert)) < Date.now()) {
      throw new Error('it has expired, or the key is empty');
    }
    return certificate;
  } catch (error) {
    throw new InputError(
      `Cannot use the certificate ${certPath} with the key ${keyPath} (${(error as Error).message}). Give a matching pair of PEM files.`,
    );
  }
}

/** A self-signed certificate for these host names. It is cached, so phones are warned only once. */
export async function ownCertificate(
  dataFolder: string,
  hostNames: string[],
): Promise<Certificate> {
  const names = [...new Set(hostNames.map((name) => name.replace(/[[\]]/g, '')))];
  const path = join(dataFolder, 'certificate.pem');
  let pem = await readFile(path, 'utf8').catch(() => '');
  if (!serves(pem, names)) {
    pem = await makePem(names);
    await writeSecret(path, pem);
  }
  return { cert: pem, key: pem };
}

function expiresMs(certificate: X509Certificate): number {
  return Date.parse(certificate.validTo);
}

function serves(pem: string, names: string[]): boolean {
  try {
    createSecureContext({ cert: pem, key: pem });
    const certificate = new X509Certificate(pem);
    const covers = (name: string) =>
      isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name);
    return expiresMs(certificate) > Date.now() + DAY_MS && names.every(covers);
  } catch {
    return false;
  }
}

async function makePem(names: string[]): Promise<string> {
  const altNames = names.map((name) =>
    isIP(name) ? { type: 7 as const, ip: name } : { type: 2 as const, value: name },
  );
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'beeproom' }], {
    keySize: 2048,
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() + LIFETIME_MS),
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'keyUsage', digitalSignature: true, keyEncipherment: true },
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  return `${cert}\n${key}`;
}
