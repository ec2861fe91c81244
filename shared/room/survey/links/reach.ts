import type { Link } from '../../../beeping/graph/graph.ts';
import { MARGINAL_DB } from '../../../beeping/referee/error-causes.ts';
import { lastOf } from '../../../lists.ts';
import { tenths } from '../../../numbers.ts';
import { median, quantile } from '../../../statistics.ts';
import type { Calibration } from '../fit/calibrate.ts';
import { clearLevelsDb, type Fitted, LinkMargins, typicalPathDb } from './link-margins.ts';

/** At full reach, thresholds lie this far below the weakest link. */
const FULL_REACH_MARGIN_DB = 12;

/** With nobody in earshot, a device still listens down to this far below its own beep. */
const ALONE_DB = 40;

/**
 * The path gain that counts as a beep at each device: a level common to the room, less the device's
 * own gain, which makes links symmetric. Reach 1 takes in everything audible. At reach 0 half of
 * the devices keep a neighbour.
 */
export function thresholdsAt(calibration: Fitted, reach: number): number[] {
  const { devices, levelsDb, stretchDb = 0 } = calibration;
  const clearDb = clearLevelsDb(calibration);
  const heard = devices
    .map((device, to) => {
      const heardDb = clearDb
        .flatMap((row) => row[to] ?? [])
        .map((levelDb) => levelDb + device.gainDb);
      return { lowDb: Math.min(...heardDb), highDb: Math.max(...heardDb) };
    })
    .filter(({ lowDb }) => lowDb < Infinity);
  if (heard.length === 0) {
    return devices.map(({ floorDb }, at) => Math.max(floorDb, (levelsDb[at]![at] ?? 0) - ALONE_DB));
  }
  const weakestDb = heard.map(({ lowDb }) => lowDb);
  const fullDb = Math.min(...weakestDb) - FULL_REACH_MARGIN_DB;
  // Short of full reach the dial spans what most devices hear, so one odd report cannot skew it.
  const denseDb = quantile(weakestDb, 0.25) - MARGINAL_DB;
  const sparseDb = median(heard.map(({ highDb }) => highDb));
  const commonDb = reach >= 1 ? fullDb : sparseDb + reach * (denseDb - sparseDb);
  return devices.map(({ gainDb, floorDb }) =>
    tenths(Math.max(floorDb - stretchDb, commonDb - gainDb)),
  );
}

/**
 * Who hears whom at a reach from 0 (sparse) to 1 (everything audible), with `a < b`. A link's level
 * is its path gain, averaged over the directions that were heard, with the devices evened out.
 */
export function linksAt(calibration: Fitted, reach: number): Required<Link>[] {
  const thresholdsDb = thresholdsAt(calibration, reach);
  const likely = withLikelyLevels(calibration);
  // At full reach no level is asked of a beep, so even one under the floor may be heard.
  const leastDb = reach >= 1 ? -Number.MAX_VALUE : 0;
  return thresholdsDb.flatMap((_, device) => linksOf(device, likely, thresholdsDb, leastDb));
}

/** A chirp may be lost in noise, or in the echo of the one before, where a beep would be heard. */
function withLikelyLevels(calibration: Calibration): Calibration {
  const margins = new LinkMargins(calibration);
  const levelsDb = calibration.levelsDb.map((row, from) =>
    row.map((levelDb, to) =>
      margins.carries(from, to) ? (levelDb ?? typicalPathDb(calibration, from, to)) : null,
    ),
  );
  return { ...calibration, levelsDb };
}

/** The links of one device with those after it. */
function linksOf(
  a: number,
  { devices, levelsDb }: Calibration,
  thresholdsDb: number[],
  leastDb: number,
) {
  const links: Required<Link>[] = [];
  for (let b = a + 1; b < devices.length; b++) {
    const atA = levelsDb[b]![a] ?? Number.NEGATIVE_INFINITY;
    const atB = levelsDb[a]![b] ?? Number.NEGATIVE_INFINITY;
    const bestDb = Math.max(atA - thresholdsDb[a]!, atB - thresholdsDb[b]!);
    if (bestDb < leastDb) continue;
    const worstDb = Math.min(atA - thresholdsDb[a]!, atB - thresholdsDb[b]!);
    const evened = [atA + devices[a]!.gainDb, atB + devices[b]!.gainDb].filter(Number.isFinite);
    links.push({
      a,
      b,
      levelDb: tenths((evened[0]! + lastOf(evened)!) / 2),
      marginal: bestDb < MARGINAL_DB || Math.abs(worstDb) < MARGINAL_DB,
      oneWay: worstDb < 0,
    });
  }
  return links;
}

/** `[from][to]`: how far above the listener's threshold a beep arrives. Null if it is not heard. */
export function marginsAt(calibration: Calibration, reach: number): (number | null)[][] {
  const thresholdsDb = thresholdsAt(calibration, reach);
  return withLikelyLevels(calibration).levelsDb.map((row) =>
    row.map((levelDb, to) => (levelDb === null ? null : levelDb - thresholdsDb[to]!)),
  );
}

/** No device has heard any other in the roll call. */
export function heardNobody(calibration: Calibration): boolean {
  return clearLevelsDb(calibration).every((row) => row.every((levelDb) => levelDb === null));
}
