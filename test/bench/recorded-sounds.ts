import { join } from 'node:path';
import { readSoundFolder } from '../../server/formats/audio/read.ts';
import { type BenchSettings, CannotRun } from './figure.ts';

export async function recordedSounds({ dataFolder }: BenchSettings) {
  if (!dataFolder) throw new CannotRun('give --data, a folder that holds rooms/ and noise/');
  return {
    rooms: await readSoundFolder(join(dataFolder, 'rooms')),
    noises: await readSoundFolder(join(dataFolder, 'noise')),
  };
}
