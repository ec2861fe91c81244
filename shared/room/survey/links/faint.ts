import { clamp, tenths } from '../../../numbers.ts';
import type { LinkTrouble } from '../../../protocol/link-trouble.ts';
import { quantile } from '../../../statistics.ts';
import type { Calibration } from '../fit/calibrate.ts';
import { LinkMargins } from './link-margins.ts';
import { nearestTo } from './neighbours.ts';

/** A device is judged by its links with so many of the nearest, which in a small group is all. */
const JUDGES = 8;
/** It is too faint if fewer than this share of those links would work. */
const LEAST_WORKING_SHARE = 0.5;

/** The beep is made long enough for all but this share of the links to have such a margin. */
const AIM = { marginDb: 18, poorerShare: 0.1 };

export interface Audibility {
  /** By how much the beep is to be longer than its profile says. */
  stretchDb: number;
  /** For each device, why it is too faint to take part even so. */
  troubles: (LinkTrouble | undefined)[];
}

/** Fits the beep to the margins that were measured, and finds the devices for which that is not enough. */
export function fitBeep(calibration: Calibration, mostStretchDb: number): Audibility {
  const margins = new LinkMargins(calibration);
  const inEarshot = { ...calibration, canLink: (a: number, b: number) => margins.inEarshot(a, b) };
  // Twice as many, since some will turn out too faint to judge.
  const near = calibration.devices.map((_, device) => nearestTo(inEarshot, device, 2 * JUDGES));
  const atBest = [...judgesOfTheAudible(margins, near, mostStretchDb)];
  const marginsDb = atBest.flatMap(([device, judges]) =>
    judges.map((judge) => margins.marginDb(device, judge)),
  );
  const poorerDb = quantile(marginsDb.filter(Number.isFinite), AIM.poorerShare);
  // If some hear each other and no link works, the longest beep has the best chance.
  const withoutLinksDb = near.some(({ length }) => length > 0) ? mostStretchDb : 0;
  const stretchDb = tenths(
    atBest.length > 0 ? clamp(AIM.marginDb - poorerDb, 0, mostStretchDb) : withoutLinksDb,
  );

  const audible = judgesOfTheAudible(margins, near, stretchDb);
  const troubleOf = (device: number) => (margins.enclosed[device] ? 'muffled' : 'too-quiet');
  // If no two devices hear each other well, none is to blame.
  const isFaint = (device: number) => audible.size > 0 && !audible.has(device);
  return { stretchDb, troubles: near.map((_, at) => (isFaint(at) ? troubleOf(at) : undefined)) };
}

/** The faintest goes first, and the rest are judged again without it, since a poor link has two ends. */
function judgesOfTheAudible(margins: LinkMargins, near: number[][], stretchDb: number) {
  const left = new Set(near.keys());
  for (;;) {
    const judged = [...left].map((device) => {
      const judges = near[device]!.filter((other) => left.has(other)).slice(0, JUDGES);
      const working = judges.filter((judge) => margins.works(device, judge, stretchDb));
      return { device, judges, share: working.length / judges.length || 0 };
    });
    const [worst] = judged.sort((a, b) => a.share - b.share);
    if (!worst || worst.share >= LEAST_WORKING_SHARE) {
      return new Map(judged.map(({ device, judges }) => [device, judges]));
    }
    left.delete(worst.device);
  }
}
