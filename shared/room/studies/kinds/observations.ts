import { type Rate, rateOf } from '../../../files/report/rates.ts';
import { tenths } from '../../../numbers.ts';
import type { Reading } from '../../../protocol/reading.ts';
import type { Sensing, SoundingRecord } from '../../../protocol/study-record.ts';
import { median } from '../../../statistics.ts';

/** One node's reading of one slot, beside what the script says happened. */
export interface Observation extends Reading {
  sounding: SoundingRecord;
  /** Counted through the whole study. */
  slot: number;
  timeMs: number;
  node: number;
  senders: number[];
  /** Every sender confirms its beep. Otherwise nobody knows what there was to hear. */
  asScripted: boolean;
}

export function observationsOf({ soundings }: Sensing): Observation[] {
  let slots = 0;
  return soundings.flatMap((sounding) =>
    sounding.senders.flatMap((senders, at) => {
      const { answers, startMs, slotMs } = sounding;
      const asScripted = senders.every((sender) => answers[sender]?.readings[at]?.sent);
      const facts = { sounding, slot: slots++, timeMs: startMs + at * slotMs, senders, asScripted };
      return answers.flatMap((answer, node) =>
        answer?.readings[at] ? [{ ...facts, node, ...answer.readings[at] }] : [],
      );
    }),
  );
}

/** The observations that count as a hit, a miss, a false alarm or a true silence. */
export function verdictsOf(sensing: Sensing): Observation[] {
  return observationsOf(sensing).filter((one) => one.asScripted && one.heard !== undefined);
}

export const isBeep = ({ senders }: Observation) => senders.length > 0;
export const isSilence = ({ senders }: Observation) => senders.length === 0;

function heardRate(verdicts: readonly Observation[]): Rate {
  return rateOf(verdicts.filter(({ heard }) => heard).length, verdicts.length);
}

/** Of the values that were measured. Null if none was. */
function typical(values: readonly (number | undefined)[]): number | null {
  const measured = values.filter((value) => value !== undefined);
  return measured.length > 0 ? tenths(median(measured)) : null;
}

/** The columns that every study of detection has. */
export function detectionColumns(verdicts: readonly Observation[]) {
  const [beeps, silences] = [verdicts.filter(isBeep), verdicts.filter(isSilence)];
  return {
    detected: heardRate(beeps),
    false_alarms: heardRate(silences),
    beep_db: typical(beeps.map(({ levelDb }) => levelDb)),
    silence_db: typical(silences.map(({ levelDb }) => levelDb)),
  };
}

/** In rising order of the key. */
export function groupedBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => number,
): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return new Map([...groups].sort(([a], [b]) => a - b));
}

export const byNode = (observations: readonly Observation[]) =>
  groupedBy(observations, ({ node }) => node);
