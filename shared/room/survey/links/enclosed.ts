import { distanceBetween } from '../../../beeping/graph/scaling.ts';
import { median } from '../../../statistics.ts';
import type { Calibration } from '../fit/calibrate.ts';

/**
 * Cloth takes its share off both what a phone plays and what it hears, and nothing off what it hears of
 * itself. These are against the typical phone, in the two directions together. Phones in the open differ by less.
 */
const ENCLOSED_DB = { fainter: 15, fainterThanToItself: 20 };
/** A phone that sits further than this from all others is faint for that reason. */
const FAR_M = 5;

/** Which devices are in a pocket. One may have margin enough between two bursts of noise, and none in the next. */
export function enclosedIn({ devices, positions }: Calibration): boolean[] {
  const withOthersDb = devices.map(({ loudnessDb, sensitivityDb }) => loudnessDb + sensitivityDb);
  const againstItselfDb = devices.map(({ ownPathDb }, at) => withOthersDb[at]! - ownPathDb);
  const typicalOf = (levelsDb: number[]) => median(levelsDb.filter((_, at) => !devices[at]!.fault));
  const faintDb = typicalOf(withOthersDb) - ENCLOSED_DB.fainter;
  const muffledDb = typicalOf(againstItselfDb) - ENCLOSED_DB.fainterThanToItself;
  function sitsApart(at: number): boolean {
    const seat = positions[at];
    if (!seat) return false;
    return !positions.some(
      (other, index) => index !== at && other && distanceBetween(seat, other) <= FAR_M,
    );
  }
  return devices.map(
    (_, at) => withOthersDb[at]! < faintDb && againstItselfDb[at]! < muffledDb && !sitsApart(at),
  );
}
