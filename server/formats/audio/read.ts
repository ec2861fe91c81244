import { type FileHandle, open, readdir } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import type { Waveform } from '../../../shared/acoustics/waveform.ts';
import { InputError } from '../../../shared/input-error.ts';
import { explainFileError } from '../files/file-error.ts';
import { parseFormat, unreadable, type WavFormat } from './format.ts';

const BLOCK_S = 0.5;
const MAX_FORMAT_BYTES = 40;
/** What a recorder that never finished, or wrote to a pipe, leaves as the length of its samples. */
const UNKNOWN_LENGTHS = [0, 0xffff_ffff];

export interface WavStream {
  sampleRate: number;
  /** Mono samples, half a second at a time. */
  blocks: AsyncIterable<Float32Array>;
}

interface Layout {
  format: WavFormat;
  start: number;
  end: number;
}

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function findSamples(path: string, file: FileHandle): Promise<Layout> {
  const { size } = await file.stat();
  const magic = (await bytesAt(file, 0, 12)).toString('latin1');
  if (!/^(RIFF|RF64)....WAVE$/s.test(magic)) {
    throw unreadable(path, size === 0 ? 'is empty' : 'is not a little-endian WAV file');
  }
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
      data = {
        start,
        end: UNKNOWN_LENGTHS.includes(length) ? size : Math.min(size, start + length),
      };
    }
    if (format && data) return { format, ...data };
    at = start + length + (length % 2);
  }
  throw unreadable(
    path,
    `is damaged or cut off: it has no ${format ? 'samples' : 'format header'}`,
  );
}

async function* readBlocks(path: string, { format, start, end }: Layout) {
  const blockBytes = format.frameBytes * Math.ceil(BLOCK_S * format.sampleRate);
  const file = await open(path);
  try {
    for (let at = start; at < end; at += blockBytes) {
      yield format.decode(await bytesAt(file, at, Math.min(blockBytes, end - at)));
    }
  } finally {
    await file.close();
  }
}

/** Opens a recording of any length. One that was cut off is read as far as it goes. */
export async function streamWav(path: string): Promise<WavStream> {
  const file = await open(path).catch((error) => Promise.reject(explainFileError(error, path)));
  try {
    const layout = await findSamples(path, file).catch((error) =>
      Promise.reject(explainFileError(error, path)),
    );
    return { sampleRate: layout.format.sampleRate, blocks: readBlocks(path, layout) };
  } finally {
    await file.close();
  }
}

/** Reads a whole impulse response or noise, which must hold some sound. */
export async function readWav(path: string): Promise<Waveform> {
  const { sampleRate, blocks } = await streamWav(path);
  const parts: Float32Array[] = [];
  for await (const block of blocks) parts.push(block);
  const samples = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    samples.set(part, at);
    at += part.length;
  }
  if (samples.every((sample) => sample === 0)) throw new InputError(`${path} holds only silence.`);
  return { sampleRate, samples };
}

/** Every WAV file of a folder, by its name without the extension. */
export async function readWavFolder(folder: string): Promise<Map<string, Waveform>> {
  const files = await readdir(folder).catch((error) =>
    Promise.reject(explainFileError(error, folder)),
  );
  const sounds = new Map<string, Waveform>();
  for (const file of files.filter((name) => /^[^.].*\.wav$/i.test(name)).sort()) {
    sounds.set(basename(file, extname(file)), await readWav(join(folder, file)));
  }
  if (sounds.size === 0) throw new InputError(`The folder ${folder} holds no .wav file.`);
  return sounds;
}
