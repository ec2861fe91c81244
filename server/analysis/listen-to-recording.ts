import { tenths } from '../../shared/numbers.ts';
import { decibels } from '../../shared/sound/beep/decibels.ts';
import type { Detection } from '../../shared/sound/beep/detector.ts';
import type { SignalPlan } from '../../shared/sound/beep/signal-plan.ts';
import { SlotReader } from '../../shared/sound/beep/slot-reader.ts';
import type { Waveform } from '../../shared/sound/beep/waveform.ts';
import { BeepFinder } from './beep-finder.ts';
import { fitGrid } from './slot-grid.ts';
import { jumpNotes, MOST_BEEPS, speedNote } from './timing-faults.ts';

export interface Search {
  plan: SignalPlan;
  slotMs: number;
  /** Left out, the start is looked for. */
  offsetMs?: number;
  /** What was played, as in 0110. */
  pattern?: string;
}

export interface Hearing {
  sampleRate: number;
  offsetMs: number;
  driftPpm: number;
  slots: Detection[];
  notes: string[];
}

/** Beeps that come this near the start of their slots need no other offset. */
const ON_TIME_MS = 12;
/** A window that opens early loses little, and one that opens late loses the beep. */
const EARLY_MS = 6;

/** So much is kept, to try at other speeds if the beeps make no sense. */
const OPENING_S = 30;

/** Runs the nodes' detector on a recording. It may need two passes, so `open` starts one. */
export async function listenToRecording(
  open: () => AsyncIterable<Waveform>,
  search: Search,
): Promise<Hearing> {
  const { plan, slotMs, offsetMs: givenMs, pattern } = search;
  let finder: BeepFinder | undefined;
  let peak = 0;
  const opening: Waveform[] = [];
  let openingS = 0;
  const plain = await readSlots(
    open(),
    plan,
    { slotMs, offsetMs: givenMs ?? 0 },
    ({ sampleRate, samples }) => {
      finder ??= new BeepFinder(plan, sampleRate);
      finder.add(samples);
      if (openingS < OPENING_S)
        opening.push({ sampleRate, samples: samples.slice(0, OPENING_S * sampleRate) });
      openingS += samples.length / sampleRate;
      for (const sample of samples) peak = Math.max(peak, sample);
    },
  );
  finder!.finish();
  const found = finder!.beeps.length;
  const grid = fitGrid(finder!.beeps, slotMs, plan.places);
  const asGiven = { ...plain, offsetMs: givenMs ?? 0, driftPpm: 0 };
  const heard = plain.slots.filter((slot) => slot.heard).length;
  if (!grid) {
    if (heard > 0) return { ...asGiven, notes: [] };
    return { ...asGiven, notes: [speedNote(opening, plan, slotMs) ?? nothingFound(plan, peak)] };
  }

  const notes = jumpNotes(finder!.beeps, grid, plan, slotMs);
  if (notes.length === 0 && grid.beeps < MOST_BEEPS * found && found > 3) {
    notes.push(
      speedNote(opening, plan, slotMs) ??
        `Only ${grid.beeps} of the ${found} beeps that were found lie on slots of ${slotMs} ms. Check --slot-ms, and that nothing was cut out.`,
    );
  }
  const recordedSlotMs = slotMs / (1 + grid.driftPpm / 1e6);
  const cycleMs = plan.places * recordedSlotMs;
  const cyclesIn = (grid.offsetMs - asGiven.offsetMs) / cycleMs;
  const onTime = Math.abs(cyclesIn - Math.round(cyclesIn)) * cycleMs <= ON_TIME_MS;
  const keepsStart = givenMs !== undefined || onTime || heard > grid.beeps;
  if (givenMs !== undefined && !onTime && heard < grid.beeps / 2) {
    notes.push(
      `The beeps lie on slots that start at ${Math.round(grid.offsetMs)} ms. Leave out --offset-ms.`,
    );
  }

  // A pattern may begin with any number of silent slots, so it is looked for from the very start.
  const fromMs = keepsStart
    ? asGiven.offsetMs
    : grid.offsetMs - (pattern ? Math.max(0, Math.ceil(cyclesIn)) * cycleMs : 0);
  const { slots } =
    keepsStart && grid.driftPpm === 0
      ? plain
      : await readSlots(open(), plan, {
          slotMs: recordedSlotMs,
          offsetMs: keepsStart ? fromMs : fromMs - EARLY_MS,
        });
  const first = pattern && givenMs === undefined ? bestStart(slots, pattern, plan.places) : 0;
  const offsetMs = tenths(fromMs + first * recordedSlotMs);
  if (offsetMs < -ON_TIME_MS)
    notes.push(`The recording begins ${Math.round(-offsetMs)} ms after slot 0 did.`);
  return { ...plain, offsetMs, driftPpm: tenths(grid.driftPpm), slots: slots.slice(first), notes };
}

async function readSlots(
  pieces: AsyncIterable<Waveform>,
  plan: SignalPlan,
  grid: { slotMs: number; offsetMs: number },
  onPiece?: (piece: Waveform) => void,
) {
  const slots: Detection[] = [];
  let [reader, sampleRate]: [SlotReader | undefined, number] = [undefined, 0];
  for await (const piece of pieces) {
    sampleRate = piece.sampleRate;
    reader ??= new SlotReader(plan, { ...grid, sampleRate });
    slots.push(...reader.read(piece.samples));
    onPiece?.(piece);
  }
  return { sampleRate, slots };
}

/** The tones tell a slot's place in the cycle of hops, so a pattern can only start with a cycle. */
function bestStart(slots: Detection[], pattern: string, hops: number): number {
  const heard = Uint8Array.from(slots, (slot) => Number(slot.heard));
  const played = Uint8Array.from(pattern, Number);
  let [best, fewest] = [0, Infinity];
  for (let start = 0; start < heard.length; start += hops) {
    let wrong = 0;
    for (let at = 0; at < played.length && wrong < fewest; at++)
      wrong += played[at]! ^ (heard[start + at] ?? 0);
    if (wrong < fewest) [best, fewest] = [start, wrong];
  }
  return best;
}

function nothingFound({ profile }: SignalPlan, peak: number): string {
  const peakDb = Math.round(decibels(peak ** 2));
  const cause =
    peak === 0
      ? 'The recording is silent. Check the microphone.'
      : `The recording peaks at ${peakDb} dBFS, with no tones from ${profile.lowHz} to ${profile.highHz} Hz that stand out. Check --profile, play louder, and turn off noise reduction.`;
  return `No beep was found. ${cause}`;
}

/** Over the slots that were recorded. `marginDb` is how far the closest slot was from being wrong, and negative if one is. */
export function compareWithPattern(slots: Detection[], pattern: string, { profile }: SignalPlan) {
  const counts = { missed: 0, falseAlarms: 0 };
  let marginDb = Infinity;
  for (const [slot, { heard, scoreDb }] of slots.slice(0, pattern.length).entries()) {
    const bit = pattern[slot];
    if (heard !== (bit === '1')) counts[heard ? 'falseAlarms' : 'missed']++;
    marginDb = Math.min(marginDb, (bit === '1' ? 1 : -1) * (scoreDb - profile.marginDb));
  }
  return { wrong: counts.missed + counts.falseAlarms, ...counts, marginDb: tenths(marginDb) };
}
