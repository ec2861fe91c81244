import { tenths } from '../../../numbers.ts';
import { levelOf } from '../../../sound/beep/decibels.ts';
import { median } from '../../../statistics.ts';
import type { Loudness } from './loudness.ts';

/**
 * On lanes a loud speaker spills into the lanes of faint ones, and deafens its own microphone. So none
 * plays louder than this, against the typical speaker.
 */
const LOUDEST_DB = -3;

/** In a noisy hall the limit is higher, so that the typical neighbour stays this far above the noise. */
const OVER_NOISE_DB = 27;

/** A faint speaker may pass the room's volume by this much, and is still not among the loud ones. */
const MOST_RAISED_DB = 3;

/** For each device, by how much it turns itself up on lanes from the room's volume. Most go down. */
export function evenOut(
  devices: readonly (Loudness & { floorDb: number })[],
  volume: number,
): number[] {
  const typicalMarginDb = median(
    devices.map(({ sensitivityDb, floorDb }) => sensitivityDb - floorDb),
  );
  const loudestDb = Math.max(LOUDEST_DB, OVER_NOISE_DB - typicalMarginDb);
  const mostDb = Math.min(MOST_RAISED_DB, levelOf(1 / volume ** 2));
  return devices.map(({ loudnessDb }) => tenths(Math.min(mostDb, loudestDb - loudnessDb)));
}

/** What a device loses by keeping to its `maxVolume`. */
export function softeningDb(volume: number, maxVolume = 1): number {
  return levelOf(Math.min(1, maxVolume / volume) ** 2);
}
