import { join } from 'node:path';
import { readSound } from '../../server/formats/audio/read.ts';
import { drawHardware } from '../../server/hall/sound/hardware.ts';
import { randomStream } from '../../shared/random.ts';

const NOISES = ['door_knock', 'machine_compressor', 'ringtone', 'keyboard', 'music_guitar'];

/**
 * With voice processing off, Safari's input is some 30 dB quieter (gilpanal/weblatencytest). WebKit then
 * plays more quietly too, by an amount that is a guess here, and shifts the pitch after a stall.
 */
function asIPhone(phone) {
  const { microphoneDb, speakerDb } = phone;
  const quieter = { microphoneDb: microphoneDb - 30, speakerDb: speakerDb - 6 };
  return { ...phone, ...quieter, gainDropDb: 0, pitchShift: 0.05 };
}

/** The echo is made up from the seed, and so is each thing that the model otherwise guesses once for all. */
function withGuessesVaried(mix, seed: number, iPhones = false) {
  const random = randomStream(seed, 'guesses');
  const between = (least: number, most: number) => least + (most - least) * random();
  const room = { rt60S: between(0.3, 0.9), criticalDistanceM: between(1.2, 3) };
  const phones = { ...mix, deviceModel: 'phones', gainSpreadDb: between(16, 24) };
  const devices = drawHardware(phones, seed)
    .map((phone) => ({ ...phone, pocketDb: between(6, 24) }))
    .map((phone, at) => (iPhones && at % 2 === 1 ? asIPhone(phone) : phone));
  return { ...phones, ...room, devices, bodies: true, network: 'venue', noiseDb: -62 };
}

/** A few people, anywhere on a floor of 8 by 6 m, under white noise. */
export function smallGroup({ devices, seed }) {
  return withGuessesVaried({ devices }, seed);
}

/** People in rows, with 1.5 m² each, who come and go. */
export async function lectureHall({ devices, seed, iPhones, dataFolder }) {
  const depthM = Math.sqrt((1.5 * devices) / 1.25);
  const rows = { devices, depthM, widthM: 1.25 * depthM, seats: 'rows' };
  const noise = await readSound(join(dataFolder, `noise/${NOISES[seed % NOISES.length]}.wav`));
  return { ...withGuessesVaried(rows, seed, iPhones), noise, audience: 'restless' };
}
