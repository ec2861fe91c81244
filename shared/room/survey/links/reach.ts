import type { Link } from '../../../beeping/graph/graph.ts';
import { MARGINAL_DB } from '../../../beeping/referee/error-causes.ts';
import { lastOf } from '../../../lists.ts';
import { tenths } from '../../../numbers.ts';
import { randomStream, shuffled } from '../../../random.ts';
import { powerOf } from '../../../sound/beep/decibels.ts';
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
export function thresholdsAt(calibration: Calibration, reach: number): number[] {
  return thresholdDial(calibration)(reach);
}

/** No device has heard any other in the roll call. */
export function heardNobody(calibration: Calibration): boolean {
  return clearLevelsDb(calibration).every((row) => row.every((levelDb) => levelDb === null));
}

function thresholdDial(calibration: Fitted): (reach: number) => number[] {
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
    return () =>
      devices.map(({ floorDb }, at) => Math.max(floorDb, (levelsDb[at]![at] ?? 0) - ALONE_DB));
  }
  const weakestDb = heard.map(({ lowDb }) => lowDb);
  const fullDb = Math.min(...weakestDb) - FULL_REACH_MARGIN_DB;
  // Short of full reach the dial spans what most devices hear, so one odd report cannot skew it.
  const denseDb = quantile(weakestDb, 0.25) - MARGINAL_DB;
  const sparseDb = median(heard.map(({ highDb }) => highDb));
  return (reach) => {
    const commonDb = reach >= 1 ? fullDb : sparseDb + reach * (denseDb - sparseDb);
    return devices.map(({ gainDb, floorDb }) =>
      tenths(Math.max(floorDb - stretchDb, commonDb - gainDb)),
    );
  };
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
  leastDb = 0,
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

const SAMPLED_SETS = 20;

/**
 * Whether a reach can give a stable MIS. In one, all members beep together: none may hear the
 * others' sum, and every other node must hear it. Most of a sample must be so.
 */
export function canSettle(calibration: Calibration, reach: number): boolean {
  const marginsDb = marginsAt(calibration, reach);
  const nodes = [...marginsDb.keys()].filter((node) => !calibration.devices[node]!.fault);
  const at = (from: number, to: number) => marginsDb[from]![to] ?? -Infinity;
  const random = randomStream(0, 'settle');
  let settled = 0;
  for (let sample = 0; sample < SAMPLED_SETS; sample++) {
    const members: number[] = [];
    for (const node of shuffled(nodes, random)) {
      if (members.every((member) => at(member, node) < 0 && at(node, member) < 0))
        members.push(node);
    }
    const holds = (node: number) => {
      const others = members.filter((member) => member !== node);
      const power = others.reduce((sum, member) => sum + powerOf(at(member, node)), 0);
      return members.includes(node) ? power < powerOf(-MARGINAL_DB) : power >= 1;
    };
    if (nodes.every(holds)) settled++;
  }
  return 2 * settled > SAMPLED_SETS;
}

const REACH_STEPS = 20;
/** In a larger hall, the links of every so many devices stand for all. */
const SAMPLED_PAIRS = 4000;

/** A graph with more than this share of the audible links has a dull MIS. */
const MAX_LINK_SHARE = 0.6;

/**
 * The reach that thins the room out and leaves the smallest share of doubtful links. It is 1 where
 * there is nothing to thin out, or where most of what would be left is doubtful.
 */
export function suggestReach(calibration: Calibration): number {
  const dial = thresholdDial(calibration);
  const likely = withLikelyLevels(calibration);
  const stride = Math.ceil(calibration.devices.length ** 2 / SAMPLED_PAIRS);
  const sampled = [...calibration.devices.keys()].filter((device) => device % stride === 0);
  const sampledLinksAt = (reach: number) => {
    const thresholdsDb = dial(reach);
    return sampled.flatMap((device) => linksOf(device, likely, thresholdsDb));
  };
  const audible = sampledLinksAt(1).length;
  let best = { reach: 1, doubtfulShare: 0.5 };
  for (let step = 0; step < REACH_STEPS; step++) {
    const reach = step / REACH_STEPS;
    const links = sampledLinksAt(reach);
    if (links.length > audible * MAX_LINK_SHARE) break;
    const doubtfulShare =
      links.filter((link) => link.marginal || link.oneWay).length / links.length;
    if (doubtfulShare <= best.doubtfulShare) best = { reach, doubtfulShare };
  }
  return best.reach;
}
