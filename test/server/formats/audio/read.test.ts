import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSound, readSoundFolder } from '../../../../server/formats/audio/read.ts';
import { InputError } from '../../../../shared/input-error.ts';
import { scratchFile, scratchFolder } from '../../../support/cli.ts';

const SAMPLES = [0, 0.5, -0.25, -1];

function chunk(id: string, body: Buffer, length = body.length) {
  const header = Buffer.from(`${id}....`);
  header.writeUInt32LE(length, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

const PLAIN = {
  encoding: 1,
  bits: 16,
  channels: 1,
  rate: 44_100,
  extensible: false,
  samples: SAMPLES,
};

function wav(changes: Partial<typeof PLAIN> & { dataLength?: number } = {}) {
  const { encoding, bits, channels, rate, extensible, samples } = { ...PLAIN, ...changes };
  const bytes = bits / 8;
  const format = Buffer.alloc(extensible ? 40 : 16);
  format.writeUInt16LE(extensible ? 0xfffe : encoding, 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt16LE(channels * bytes, 12);
  format.writeUInt16LE(bits, 14);
  if (extensible) format.writeUInt16LE(encoding, 24);
  const frames = samples.flatMap((sample) => {
    const part = Buffer.alloc(bytes);
    if (encoding === 3) part[bits === 32 ? 'writeFloatLE' : 'writeDoubleLE'](sample);
    else if (bits === 8) part.writeUInt8(128 + 128 * sample);
    else part.writeIntLE(sample * 2 ** (bits - 1), 0, bytes);
    return Array<Buffer>(channels).fill(part);
  });
  const chunks = [
    chunk('JUNK', Buffer.alloc(3)),
    chunk('fmt ', format),
    chunk('data', Buffer.concat(frames), changes.dataLength),
  ];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}

function read(bytes: Buffer) {
  const path = scratchFile('sound.wav', bytes);
  return readSound(path);
}

test.each([
  ['8-bit', wav({ bits: 8 })],
  ['16-bit', wav()],
  ['24-bit stereo', wav({ bits: 24, channels: 2 })],
  ['32-bit', wav({ bits: 32 })],
  ['float', wav({ encoding: 3, bits: 32 })],
  ['double', wav({ encoding: 3, bits: 64 })],
  ['extensible float', wav({ encoding: 3, bits: 32, extensible: true })],
  ['tags after the samples', Buffer.concat([wav(), chunk('LIST', Buffer.from('INFO'))])],
  ['an unfinished header', wav({ dataLength: 0 })],
  ['a piped header', wav({ dataLength: 0xffff_ffff })],
  ['a file cut in mid-sample', wav({ samples: [...SAMPLES, 0.5] }).subarray(0, -1)],
])('reads %s', async (_, bytes) => {
  expect(await read(bytes)).toEqual({ sampleRate: 44_100, samples: Float32Array.from(SAMPLES) });
});

test.each([
  [/is empty/, Buffer.alloc(0)],
  [/no sound file of a known kind/, Buffer.from('Some text')],
  [/holds no sound/, Buffer.from('ID3 and then no MP3 stream')],
  [/unsupported encoding \(format 30000/, wav({ encoding: 30_000, bits: 8 })],
  [/cut-off header/, wav().subarray(0, 36)],
  [/has no samples/, wav().subarray(0, 48)],
  [/0 channels/, wav({ channels: 0 })],
  [/rate of 0 Hz/, wav({ rate: 0 })],
  [/not numbers/, wav({ encoding: 3, bits: 32, samples: [Number.NaN] })],
  [/only silence/, wav({ samples: [0, 0] })],
])('says of a bad file: %s', async (message, bytes) => {
  const error = await read(bytes).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('tells a wrong path from a wrong file', async () => {
  const folder = scratchFolder();
  await expect(readSound(join(folder, 'absent.wav'))).rejects.toThrow(/no such file/);
  await expect(readSound(folder)).rejects.toThrow(/is a folder/);
  await expect(readSoundFolder(folder)).rejects.toThrow(/no \.wav file/);
});

test('sound after a stale length is read, and a tag after a right one is not', async () => {
  const samples = [...SAMPLES, ...SAMPLES, ...SAMPLES];
  const lengthOf = async (bytes) => (await readSound(scratchFile('a.wav', bytes))).samples.length;
  expect(await lengthOf(wav({ samples, dataLength: 4 }))).toBe(12);
  expect(await lengthOf(Buffer.concat([wav({ samples }), chunk('LIST', Buffer.alloc(20))]))).toBe(
    12,
  );
});
