import { lastOf } from '../../shared/lists.ts';
import { tenths } from '../../shared/numbers.ts';
import type { SignalPlan } from '../../shared/sound/beep/signal-plan.ts';
import type { Waveform } from '../../shared/sound/beep/waveform.ts';
import { BeepFinder, type FoundBeep } from './beep-finder.ts';
import { fitGrid, type Grid, ON_GRID_MS } from './slot-grid.ts';

/** Fewer beeps in step may be chance. */
const FEWEST_IN_STEP = 3;
/** Slots explain a recording if this share of its beeps lies on them. */
export const MOST_BEEPS = 0.7;
const MOST_JUMPS_NAMED = 3;

/** What comes of taking one common sample rate for another. */
const SPEEDS = [48 / 44.1, 48 / 32, 2, 3].flatMap((speed) => [speed, 1 / speed]);

/** Says where the beeps jump from one row of slots to another, as they do where sound was lost. */
export function jumpNotes(
  beeps: FoundBeep[],
  grid: Grid,
  plan: SignalPlan,
  slotMs: number,
): string[] {
  const cycleMs = plan.places * slotMs;
  const phaseMs = ({ atMs, hop }: FoundBeep) => atMs * (1 + grid.driftPpm / 1e6) - hop * slotMs;
  function shiftMs(earlier: FoundBeep, later: FoundBeep): number {
    const ms = phaseMs(later) - phaseMs(earlier);
    return ms - Math.round(ms / cycleMs) * cycleMs;
  }

  const runs: FoundBeep[][] = [];
  for (const beep of beeps) {
    const run = lastOf(runs);
    if (run && Math.abs(shiftMs(lastOf(run)!, beep)) <= ON_GRID_MS) run.push(beep);
    else runs.push([beep]);
  }
  const steady = runs.filter(({ length }) => length >= FEWEST_IN_STEP);
  if (steady.flat().length < MOST_BEEPS * beeps.length) return [];

  const jumps = steady.slice(1).flatMap((run, at) => {
    const [before, after] = [lastOf(steady[at]!)!, run[0]!];
    const ms = Math.round(shiftMs(before, after));
    if (Math.abs(ms) <= ON_GRID_MS) return [];
    const place = `Between ${tenths(before.atMs / 1000)} s and ${tenths(after.atMs / 1000)} s`;
    return `${place}, the recording jumps, as if ${Math.abs(ms)} ms were ${ms < 0 ? 'lost' : 'put in'}.`;
  });
  if (jumps.length === 0) return [];
  const more = jumps.length > MOST_JUMPS_NAMED ? ` There are ${jumps.length} jumps in all.` : '';
  return [
    ...jumps.slice(0, MOST_JUMPS_NAMED),
    `Slots on only one side of a jump are read right. Record again, or cut the file there.${more}`,
  ];
}

/** Says so if the opening of a recording has its beeps on their slots at another speed. */
export function speedNote(
  opening: Waveform[],
  plan: SignalPlan,
  slotMs: number,
): string | undefined {
  function beepsOnSlots(speed: number): number {
    const finder = new BeepFinder(plan, Math.round(opening[0]!.sampleRate / speed));
    for (const { samples } of opening) finder.add(samples);
    finder.finish();
    const onSlots = fitGrid(finder.beeps, slotMs, plan.places)?.beeps ?? 0;
    return onSlots >= MOST_BEEPS * finder.beeps.length ? onSlots : 0;
  }
  const speed = SPEEDS.find((one) => beepsOnSlots(one) > FEWEST_IN_STEP);
  if (!speed) return undefined;
  const trueRate = Math.round(opening[0]!.sampleRate / speed);
  const how = `${tenths(100 * Math.abs(speed - 1))}% ${speed > 1 ? 'fast' : 'slow'}`;
  return `The recording plays ${how}, so its sample rate is marked wrongly. Mend it with: ffmpeg -i INPUT -af asetrate=${trueRate} output.wav`;
}
