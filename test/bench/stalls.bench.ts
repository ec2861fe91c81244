import { isDeepStrictEqual } from 'node:util';
import { randomStream } from '../../shared/random.ts';
import { openHall } from '../support/quick-hall.ts';
import type { Benchmark, Figure } from './figure.ts';

const DEVICES = 60;
const SLOTS = 60;
const HALLS = { quick: 50, samples: 3 };
/** Each stalls once, for up to so long. One in four takes the longest. */
const STALLED = { phones: 20, longestS: 10, withinS: 20 };

async function record(air: string, seed: number, stalled: number) {
  const hall = await openHall({ devices: DEVICES, widthM: 13.7, depthM: 11 }, { air, seed });
  const run = hall.start({ graph: 'near:4', seed, slots: SLOTS });
  await hall.until(() => run.records.some(({ type }) => type === 'slot'));
  const random = randomStream(seed, 'stalls');
  for (let device = 0; device < stalled; device++) {
    const forS = STALLED.longestS * (device % 4 === 0 ? 1 : random());
    const atS = hall.time.nowS + STALLED.withinS * random();
    hall.time.at(atS, () => hall.have(device, 'stall', { forS }));
  }
  await hall.until(() => run.over);
  const [slots, shown] = [run.records, run.news].map((records) =>
    records.filter(({ type }) => type === 'slot'),
  );
  return { slots, shown };
}

/** Each hall runs twice with one seed, and the run without stalls is the truth for the other. */
async function compare(air: string, halls: number): Promise<Figure[]> {
  const counts = { wrong: 0, verdicts: 0, shownWrong: 0, shownLost: 0 };
  for (let seed = 1001; seed <= 1000 + halls; seed++) {
    const truth = (await record(air, seed, 0)).slots;
    const { slots, shown } = await record(air, seed, STALLED.phones);
    const isStable = ({ verdict }) => verdict.stableAtSlot !== null;
    const newErrors = ({ slot, errors }) =>
      [...errors].filter((mark, node) => /[mf]/.test(mark) && truth[slot].errors[node] !== mark);
    const outcome = ({ verdict: { valid, stableAtSlot } }) => ({ valid, stableAtSlot });
    counts.wrong += slots.flatMap(newErrors).length;
    counts.shownWrong += shown.flatMap(newErrors).length;
    counts.verdicts += truth.filter(
      (one) => !isDeepStrictEqual(outcome(one), outcome(slots[one.slot])),
    ).length;
    const sinceStable = shown.slice(shown.findIndex(isStable));
    counts.shownLost += sinceStable.filter(
      (one) => !isStable(one) && isStable(truth[one.slot]),
    ).length;
  }
  const none = { unit: 'slots', atMost: 0 };
  return [
    {
      what: `${air} air, ${halls * STALLED.phones} stalls in ${halls} halls: counted wrong`,
      value: counts.wrong,
      ...none,
    },
    { what: `  verdicts changed, of ${halls * SLOTS}`, value: counts.verdicts, ...none },
    { what: '  shown as wrong on the dashboard', value: counts.shownWrong, ...none },
    { what: '  a stable MIS shown as lost', value: counts.shownLost, ...none },
  ];
}

const benchmark: Benchmark = async () => [
  ...(await compare('quick', HALLS.quick)),
  ...(await compare('samples', HALLS.samples)),
];

export default benchmark;
