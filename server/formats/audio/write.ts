import { writeFile } from 'node:fs/promises';
import { InputError } from '../../../shared/input-error.ts';
import { clamp } from '../../../shared/numbers.ts';
import { writeWhole } from '../files/whole-file.ts';
import { PCM } from './wav-format.ts';

const HEADER_BYTES = 44;
const SAMPLE_BYTES = 2;
const FULL_SCALE = 2 ** 15 - 1;

function header(sampleRate: number, frames: number): Buffer {
  const dataBytes = frames * SAMPLE_BYTES;
  if (HEADER_BYTES + dataBytes >= 2 ** 32) {
    throw new InputError(
      'That much sound would pass the 4 GB that a WAV file holds. Ask for less.',
    );
  }
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write('RIFF', 0);
  bytes.writeUInt32LE(HEADER_BYTES - 8 + dataBytes, 4);
  bytes.write('WAVEfmt ', 8);
  bytes.writeUInt32LE(16, 16);
  bytes.writeUInt16LE(PCM, 20);
  bytes.writeUInt16LE(1, 22);
  bytes.writeUInt32LE(sampleRate, 24);
  bytes.writeUInt32LE(sampleRate * SAMPLE_BYTES, 28);
  bytes.writeUInt16LE(SAMPLE_BYTES, 32);
  bytes.writeUInt16LE(8 * SAMPLE_BYTES, 34);
  bytes.write('data', 36);
  bytes.writeUInt32LE(dataBytes, 40);
  return bytes;
}

function* encode(start: Buffer, blocks: Iterable<Float32Array>) {
  yield start;
  for (const block of blocks) {
    const bytes = Buffer.alloc(block.length * SAMPLE_BYTES);
    block.forEach((sample, i) => {
      bytes.writeInt16LE(Math.round(FULL_SCALE * clamp(sample, -1, 1)), i * SAMPLE_BYTES);
    });
    yield bytes;
  }
}

/** Writes mono 16-bit PCM, a block at a time. The blocks must add up to `frames` samples. */
export async function writeWav(
  path: string,
  sound: { sampleRate: number; frames: number; blocks: Iterable<Float32Array> },
): Promise<void> {
  const bytes = encode(header(sound.sampleRate, sound.frames), sound.blocks);
  await writeWhole(path, (part) => writeFile(part, bytes));
}
