import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { z } from 'zod';
import { profiles } from '../shared/acoustics/profile.ts';
import { InputError } from '../shared/input-error.ts';
import { explainFileError } from './file-error.ts';
import { loadProfile } from './profiles.ts';
import { readWav } from './wav/read.ts';

/** Every device hears every other, so the work grows with the square of this. */
const MAX_DEVICES = 100;

const within = (least: number, most: number) => z.number().min(least).max(most).optional();

const hardwareSchema = z.strictObject({
  xM: within(0, 100),
  yM: within(0, 100),
  sampleRate: z.int().min(8000).max(192_000).optional(),
  outputMs: within(0, 1000),
  inputMs: within(0, 1000),
  speakerDb: within(-200, 40),
  microphoneDb: within(-200, 40),
  driftPpm: within(-1000, 1000),
  clockErrorMs: within(-100, 100),
  clipsAt: within(0.01, 1),
});

const stepSchema = z.strictObject({
  device: z.int().min(0),
  slot: z.int().min(1).max(100_000),
  inputMs: within(-200, 200),
  outputMs: within(-200, 200),
});

const roomSchema = z.strictObject({
  devices: z.union(
    [z.int().min(1).max(MAX_DEVICES), z.array(hardwareSchema).min(1).max(MAX_DEVICES)],
    {
      error: `Give a count from 1 to ${MAX_DEVICES}, or a list of devices`,
    },
  ),
  widthM: within(0, 100),
  depthM: within(0, 100),
  gainSpreadDb: within(0, 40),
  rt60S: within(0, 5),
  criticalDistanceM: within(0.1, 100),
  impulseResponse: z.string().optional(),
  noise: z.string().optional(),
  noiseDb: within(-200, 0),
  profile: z.string().optional(),
  volume: within(0.01, 1),
  reach: within(0, 1),
  steps: z.array(stepSchema).optional(),
});

/** A room for the room model: a count of devices, or a YAML or JSON file, which its paths start from. */
export async function loadRoom(source: string) {
  const invalid = (why: string) => new InputError(`${source} is not a valid room:\n${why}`);
  const read = async () => {
    const text = await readFile(source, 'utf8').catch((error) =>
      Promise.reject(explainFileError(error, source)),
    );
    const document = parseDocument(text);
    if (document.errors[0]) throw invalid(document.errors[0].message);
    return document.toJS();
  };
  const parsed = roomSchema.safeParse(
    /^\d+$/.test(source) ? { devices: Number(source) } : await read(),
  );
  if (!parsed.success) throw invalid(z.prettifyError(parsed.error));

  const { impulseResponse, noise, profile, reach, steps, ...room } = parsed.data;
  const count = typeof room.devices === 'number' ? room.devices : room.devices.length;
  const stray = steps?.find(({ device }) => device >= count);
  if (stray)
    throw invalid(`A step names device ${stray.device}, but they run from 0 to ${count - 1}.`);
  const beside = (path: string) => resolve(dirname(source), path);
  const sound = async (path?: string) => {
    if (path === undefined) return undefined;
    const wav = await readWav(beside(path));
    if (wav.samples.every((sample) => sample === 0)) throw invalid(`${path} holds no sound.`);
    return wav;
  };
  return {
    count,
    reach,
    steps,
    description: {
      ...room,
      impulseResponse: await sound(impulseResponse),
      noise: await sound(noise),
      profile:
        profile === undefined
          ? undefined
          : await loadProfile(Object.hasOwn(profiles, profile) ? profile : beside(profile)),
    },
  };
}
