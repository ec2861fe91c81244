import { type FileHandle, open } from 'node:fs/promises';
import type { Block } from './block.ts';
import { parseFormat, unreadable, type WavFormat } from './wav-format.ts';

const BLOCK_S = 0.5;
const MAX_FORMAT_BYTES = 40;
/** What a recorder that never finished, or wrote to a pipe, leaves as the length of its samples. */
const UNKNOWN_LENGTHS = [0, 0xffff_ffff];

interface Layout {
  format: WavFormat;
  start: number;
  end: number;
}

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** After its samples a file may hold more chunks, or a tag that some editor has appended. */
async function isChunkAt(file: FileHandle, at: number, size: number): Promise<boolean> {
  const header = await bytesAt(file, at, 8);
  const id = header.toString('latin1', 0, 4);
  return (
    /^(ID3|TAG)/.test(id) || (/^[\w ]{4}$/.test(id) && at + 7 + header.readUInt32LE(4) <= size)
  );
}

async function findSamples(path: string, file: FileHandle, notes: string[]): Promise<Layout> {
  const { size } = await file.stat();
  let format: WavFormat | undefined;
  let data: { start: number; end: number } | undefined;
  for (let at = 12; at + 8 <= size; ) {
    const header = await bytesAt(file, at, 8);
    const id = header.toString('latin1', 0, 4);
    if (!/^[ -~]{4}$/.test(id)) break;
    const length = header.readUInt32LE(4);
    const start = at + 8;
    if (id === 'fmt ') {
      format = parseFormat(path, await bytesAt(file, start, Math.min(length, MAX_FORMAT_BYTES)));
    } else if (id === 'data') {
      const end = UNKNOWN_LENGTHS.includes(length) ? size : Math.min(size, start + length);
      const stale = size - end > 8 && !(await isChunkAt(file, end + (length % 2), size));
      if (stale)
        notes.push('The header declares less sound than the file holds. All of it was read.');
      if (end < start + length && length !== 0xffff_ffff)
        notes.push('The file is cut off, and was read as far as it goes.');
      data = { start, end: stale ? size : end };
    }
    if (format && data) return { format, ...data };
    at = start + length + (length % 2);
  }
  throw unreadable(
    path,
    `is damaged or cut off: it has no ${format ? 'samples' : 'format header'}`,
  );
}

export async function* decodeWav(path: string, notes: string[]): AsyncGenerator<Block> {
  const file = await open(path);
  try {
    const { format, start, end } = await findSamples(path, file, notes);
    const { sampleRate, frameBytes, decode } = format;
    const blockBytes = frameBytes * Math.ceil(BLOCK_S * sampleRate);
    for (let at = start; at < end; at += blockBytes) {
      yield {
        sampleRate,
        channelData: decode(await bytesAt(file, at, Math.min(blockBytes, end - at))),
      };
    }
  } finally {
    await file.close();
  }
}
