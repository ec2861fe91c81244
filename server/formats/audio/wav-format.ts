import { InputError } from '../../../shared/input-error.ts';
import { NotCovered } from './block.ts';

export const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const MIN_RATE = 8000;
const MAX_RATE = 384_000;

type Decoder = (bytes: Buffer, at: number) => number;

const decoders: Record<string, Decoder> = {
  [`${PCM}/8`]: (bytes, at) => (bytes.readUInt8(at) - 128) / 2 ** 7,
  [`${PCM}/16`]: (bytes, at) => bytes.readInt16LE(at) / 2 ** 15,
  [`${PCM}/24`]: (bytes, at) => bytes.readIntLE(at, 3) / 2 ** 23,
  [`${PCM}/32`]: (bytes, at) => bytes.readInt32LE(at) / 2 ** 31,
  [`${FLOAT}/32`]: (bytes, at) => bytes.readFloatLE(at),
  [`${FLOAT}/64`]: (bytes, at) => bytes.readDoubleLE(at),
};

export interface WavFormat {
  sampleRate: number;
  frameBytes: number;
  /** Turns whole frames into the samples of each channel. */
  decode(bytes: Buffer): Float32Array[];
}

export function unreadable(path: string, why: string): InputError {
  return new InputError(
    `${path} ${why}. Give a PCM or float WAV file; "ffmpeg -i INPUT output.wav" makes one.`,
  );
}

/** Reads the body of a `fmt ` chunk. */
export function parseFormat(path: string, chunk: Buffer): WavFormat {
  const extensible = chunk.length >= 2 && chunk.readUInt16LE(0) === EXTENSIBLE;
  if (chunk.length < (extensible ? 26 : 16)) throw unreadable(path, 'has a cut-off header');
  const encoding = chunk.readUInt16LE(extensible ? 24 : 0);
  const channels = chunk.readUInt16LE(2);
  const sampleRate = chunk.readUInt32LE(4);
  const frameBytes = chunk.readUInt16LE(12);
  const bits = chunk.readUInt16LE(14);

  const decoder = decoders[`${encoding}/${bits}`];
  if (!decoder) {
    throw new NotCovered(`WAV in an unsupported encoding (format ${encoding}, ${bits}-bit)`);
  }
  if (channels === 0 || frameBytes !== (channels * bits) / 8) {
    throw unreadable(path, `has a damaged header (${channels} channels in ${frameBytes} bytes)`);
  }
  if (sampleRate < MIN_RATE || sampleRate > MAX_RATE) {
    throw unreadable(
      path,
      `has a sample rate of ${sampleRate} Hz, outside ${MIN_RATE} to ${MAX_RATE}`,
    );
  }

  const decode = (bytes: Buffer) =>
    Array.from({ length: channels }, (_, channel) => {
      const samples = new Float32Array(Math.floor(bytes.length / frameBytes));
      for (let frame = 0; frame < samples.length; frame++) {
        samples[frame] = decoder(bytes, frame * frameBytes + (channel * bits) / 8);
        if (!Number.isFinite(samples[frame]))
          throw unreadable(path, 'holds samples that are not numbers');
      }
      return samples;
    });
  return { sampleRate, frameBytes, decode };
}
