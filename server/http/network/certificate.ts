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

/**
 * The server's self-signed certificates. A phone has passed the warning for one of them, and its socket
 * would fail on another without a word. So an address keeps its certificate, and a new one gets its own.
 */
export class OwnCertificates {
  readonly #dataFolder: string;
  readonly #byName = new Map<string, Certificate>();

  constructor(dataFolder: string) {
    this.#dataFolder = dataFolder;
  }

  /** For a connection to this address. */
  readonly at = (address: string): Certificate => {
    const [first] = this.#byName.values();
    return this.#byName.get(address.replace(/^::ffff:/, '')) ?? first!;
  };

  async cover(hostNames: string[]): Promise<void> {
    const names = hostNames.map((name) => name.replace(/[[\]]/g, ''));
    const firstPath = join(this.#dataFolder, 'certificate.pem');
    for (const name of names.filter((one) => !this.#byName.has(one))) {
      const first = await usableIn(firstPath);
      const ownPath = join(this.#dataFolder, `certificate-${encodeURIComponent(name)}.pem`);
      const stored = [await usableIn(ownPath), first].find((pem) => pem && covers(pem, name));
      const pem = stored ?? (await (first ? makeIn(ownPath, [name]) : makeIn(firstPath, names)));
      this.#byName.set(name, { cert: pem, key: pem });
    }
  }
}

function expiresMs(certificate: X509Certificate): number {
  return Date.parse(certificate.validTo);
}

/** Undefined if the file is missing or damaged, or its certificate is about to expire. */
async function usableIn(path: string): Promise<string | undefined> {
  try {
    const pem = await readFile(path, 'utf8');
    createSecureContext({ cert: pem, key: pem });
    return expiresMs(new X509Certificate(pem)) > Date.now() + DAY_MS ? pem : undefined;
  } catch {
    return undefined;
  }
}

function covers(pem: string, name: string): boolean {
  const certificate = new X509Certificate(pem);
  return Boolean(isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name));
}

async function makeIn(path: string, names: string[]): Promise<string> {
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
  const pem = `${cert}\n${key}`;
  await writeSecret(path, pem);
  return pem;
}
