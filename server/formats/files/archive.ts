import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { extract } from 'tar-stream';
import { fromBufferPromise } from 'yauzl';
import { decodeText } from '../../../shared/files/text/decode-text.ts';

export const ARCHIVE = /\.(zip|tar|tgz|tar\.gz)$/i;

export interface ArchiveEntry {
  /** With `/` between its parts. That of a folder ends in one. */
  path: string;
  /** The size once it is unpacked. */
  bytes: number;
  /** Call it before going on to the next entry, or not at all. */
  read(): Promise<Buffer>;
}

/** The files and folders in an archive, whose name says what kind it is. Nothing is written to disk. */
export function entriesOf(name: string, content: Buffer): AsyncIterable<ArchiveEntry> {
  return /\.zip$/i.test(name) ? inZip(content) : inTar(content, /gz$/i.test(name));
}

async function* inZip(content: Buffer): AsyncGenerator<ArchiveEntry> {
  // The library would end at one odd name, and macOS writes UTF-8 names without saying so.
  const zip = await fromBufferPromise(content, { decodeStrings: false });
  for await (const entry of zip.eachEntry()) {
    yield {
      path: decodeText(entry.fileNameRaw).replaceAll('\\', '/'),
      bytes: entry.uncompressedSize,
      async read() {
        if (entry.isEncrypted()) throw new Error('it has a password');
        return buffer(await zip.openReadStreamPromise(entry));
      },
    };
  }
}

async function* inTar(content: Buffer, isGzipped: boolean): AsyncGenerator<ArchiveEntry> {
  const tar = extract();
  const source = isGzipped ? createGunzip().end(content) : Readable.from([content]);
  source.on('error', (error) => tar.destroy(error)).pipe(tar as unknown as NodeJS.WritableStream);
  try {
    for await (const entry of tar) {
      const { name, type, size } = entry.header;
      const read = () => buffer(entry as AsyncIterable<Buffer>);
      if (type === 'file') yield { path: name, bytes: size, read };
      if (type === 'directory') yield { path: `${name}/`, bytes: 0, read };
      entry.resume();
    }
  } finally {
    source.destroy();
  }
}
