import { open, readdir } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { InputError } from '../../../shared/input-error.ts';
import type { Waveform } from '../../../shared/sound/beep/waveform.ts';
import { explainFileError } from '../files/file-error.ts';
import { type Block, NotCovered } from './block.ts';
import { decodeContainer, decodeStream } from './codecs.ts';
import { decodeWithFfmpeg } from './ffmpeg.ts';
import { withGapsFilled } from './gaps.ts';
import { MonoMix } from './mono.ts';
import { decodeWav } from './wav.ts';

/** The sound begins `start` bytes into the file. */
type Decoder = (path: string, notes: string[], start: number) => AsyncIterable<Block>;

function inContainer(container: string): Decoder {
  return (path, notes) => withGapsFilled(decodeContainer(path, container), path, notes);
}

/** Each kind is known by its first bytes, read as Latin-1. One with no decoder goes to ffmpeg. */
const KINDS: [name: string, opening: RegExp, decode?: Decoder][] = [
  ['WAV', /^(RIFF|RF64)....WAVE/s, decodeWav],
  ['FLAC', /^fLaC/, (path, _, start) => decodeStream(path, 'flac', start)],
  ['Ogg Opus', /^OggS.*OpusHead/s, (path) => decodeStream(path, 'opus')],
  ['Ogg Vorbis', /^OggS.*vorbis/s, (path) => decodeStream(path, 'vorbis')],
  ['MP3', /^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/, (path) => decodeStream(path, 'mp3')],
  ['WebM', /^\cZE\xdf\xa3/, inContainer('WebM')],
  ['MP4 (m4a)', /^....ftyp/s, inContainer('MP4 (m4a)')],
  ['Ogg', /^OggS/],
  ['AAC', /^\xff[\xf0\xf1\xf8\xf9]/],
  ['AIFF', /^FORM....AIF/s],
  ['CAF', /^caff/],
  ['AMR', /^#!AMR/],
  ['WMA', /^0&\xb2u/],
  ['AU', /^\.snd/],
  ['a big-endian or 64-bit WAV', /^(RIFX|riff\.)/],
];
/** Measured responses are often published as SOFA, which is stored as HDF5. */
const HDF5 = /^\x89HDF/;
const ID3_HEADER_BYTES = 10;
const SOUND_FILE = /^[^.].*\.(wav|flac|ogg|oga|opus|mp3|webm|m4a|mp4|aac|aiff?|caf)$/i;

async function headOf(path: string, start = 0): Promise<string> {
  try {
    const file = await open(path);
    const { buffer, bytesRead } = await file
      .read(Buffer.alloc(64), 0, 64, start || null)
      .finally(() => file.close());
    return buffer.toString('latin1', 0, bytesRead);
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/** The length of an ID3v2 tag. Its size has seven bits in each of four bytes, and leaves out its header and footer. */
function tagBytes(head: string): number {
  const size = [6, 7, 8, 9].reduce((sum, at) => 128 * sum + (head.charCodeAt(at) & 0x7f), 0);
  const hasFooter = (head.charCodeAt(5) & 0x10) !== 0;
  return ID3_HEADER_BYTES * (hasFooter ? 2 : 1) + size;
}

/** An ID3 tag mostly stands before MP3, but taggers put it before AAC and FLAC too. */
async function openingOf(path: string): Promise<{ head: string; start: number }> {
  const first = await headOf(path);
  let [head, start] = [first, 0];
  while (head.startsWith('ID3')) {
    start += tagBytes(head);
    head = await headOf(path, start);
  }
  const isOtherKind = KINDS.some(
    ([name, opening]) => ['AAC', 'FLAC'].includes(name) && opening.test(head),
  );
  return isOtherKind ? { head, start } : { head: first, start: 0 };
}

export async function isSoundFile(path: string): Promise<boolean> {
  const head = await headOf(path);
  return HDF5.test(head) || KINDS.some(([, opening]) => opening.test(head));
}

async function* decode(path: string, notes: string[]): AsyncGenerator<Block> {
  const { head, start } = await openingOf(path);
  const [name, , decoder] = KINDS.find(([, opening]) => opening.test(head)) ?? [];
  if (HDF5.test(head)) {
    throw new InputError(
      `${path} is a SOFA or HDF5 file, which is not read. Export the one response that you want as WAV.`,
    );
  }
  if (!name) {
    const what = head ? 'is no sound file of a known kind' : 'is empty';
    throw new InputError(
      `${path} ${what}. Give WAV, FLAC, Ogg, MP3, WebM or m4a; "ffmpeg -i INPUT output.wav" makes one.`,
    );
  }
  try {
    yield* decoder ? decoder(path, notes, start) : decodeWithFfmpeg(path, name);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (!(error instanceof NotCovered)) {
      throw new InputError(
        `${path} is ${name}, but is damaged, cut off or without sound. Save it again.`,
        { cause: error },
      );
    }
    yield* decodeWithFfmpeg(path, error.message);
  }
}

/** A recording of any length, in mono, a piece at a time. `notes` is complete once all have come. */
export async function* streamSound(path: string, notes: string[] = []): AsyncGenerator<Waveform> {
  const mix = new MonoMix();
  let rate: number | undefined;
  for await (const { sampleRate, channelData } of decode(path, notes)) {
    if (!channelData[0]?.length) continue;
    rate ??= sampleRate;
    if (sampleRate !== rate)
      throw new InputError(`${path} changes its sample rate midway. Save it again as WAV.`);
    yield { sampleRate, samples: mix.add(channelData) };
  }
  if (rate === undefined)
    throw new InputError(`${path} holds no sound: it is empty, damaged or cut off.`);
  notes.push(...mix.notes);
}

/** Reads a whole impulse response or noise, which must hold some sound. */
export async function readSound(path: string): Promise<Waveform> {
  const parts: Waveform[] = [];
  for await (const part of streamSound(path)) parts.push(part);
  const samples = new Float32Array(parts.reduce((length, part) => length + part.samples.length, 0));
  let at = 0;
  for (const part of parts) {
    samples.set(part.samples, at);
    at += part.samples.length;
  }
  if (samples.every((sample) => sample === 0)) throw new InputError(`${path} holds only silence.`);
  return { sampleRate: parts[0]!.sampleRate, samples };
}

/** Every sound file of a folder, by its name without the extension. */
export async function readSoundFolder(folder: string): Promise<Map<string, Waveform>> {
  const files = await readdir(folder).catch((error) =>
    Promise.reject(explainFileError(error, folder)),
  );
  const sounds = new Map<string, Waveform>();
  for (const file of files.filter((name) => SOUND_FILE.test(name)).sort()) {
    const stem = basename(file, extname(file));
    sounds.set(sounds.has(stem) ? file : stem, await readSound(join(folder, file)));
  }
  if (sounds.size === 0)
    throw new InputError(`The folder ${folder} holds no .wav file, nor any other sound.`);
  return sounds;
}
