import { mean } from '../../shared/statistics.ts';
import { openHall } from '../support/quick-hall.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';
import { heldOutHalls, visitAll } from './halls.ts';

const DEVICES = 60;
const LATECOMERS = 6;
const EVERY_S = 6;
const MOST_SLOWDOWN = 1.15;
const QUICK_HALLS = 100;
const RUNS_ON_SAMPLES = 3;

/** The keys of a room file that add latecomers to the hall, of whom the first comes `firstS` after Start. */
function withLatecomers(firstS: number) {
  const events = Array.from({ length: LATECOMERS }, (_, late) => ({
    atS: firstS + EVERY_S * late,
    device: DEVICES + late,
    does: 'join',
  }));
  return { devices: DEVICES + LATECOMERS, network: 'venue', events };
}

function slowdown(what: string, stillS: number[], restlessS: number[]): Figure[] {
  const value = mean(restlessS) / mean(stillS);
  return [
    { what: `${what}, mean of ${stillS.length}: still`, value: mean(stillS), unit: 's' },
    { what: '  with latecomers, on the venue network', value: mean(restlessS), unit: 's' },
    { what: '  the slowest of those', value: Math.max(...restlessS), unit: 's' },
    { what: '  the means, one against the other', value, unit: 'times', atMost: MOST_SLOWDOWN },
  ];
}

/** Until the dashboard says so, which it may do a little after the slot that made it true. */
async function untilShownS(seed: number, more = {}): Promise<number> {
  const hall = await openHall({ devices: DEVICES, widthM: 13.7, depthM: 11, ...more }, { seed });
  const fromS = hall.time.nowS;
  const run = hall.start({ graph: 'near:4', seed });
  await run.untilStable();
  return hall.time.nowS - fromS;
}

async function onQuickAir(): Promise<Figure[]> {
  const [stillS, restlessS] = [[], []];
  for (let seed = 1001; seed <= 1000 + QUICK_HALLS; seed++) {
    stillS.push(await untilShownS(seed));
    restlessS.push(await untilShownS(seed, withLatecomers(seed % EVERY_S)));
  }
  return slowdown('quick air, from Start until the dashboard shows an MIS', stillS, restlessS);
}

async function onSamples(dataFolder: string): Promise<Figure[]> {
  const halls = heldOutHalls(3, 201).map((hall) => ({
    ...hall,
    dataFolder,
    devices: DEVICES,
    runs: RUNS_ON_SAMPLES,
  }));
  const withMore = halls.map((hall, at) => ({ ...hall, also: withLatecomers(2 * at) }));
  const visits = await visitAll([...withMore, ...halls]);
  const [restless, still] = [visits.splice(0, halls.length), visits].map((some) =>
    some.flatMap(({ trials }) => trials),
  );
  const seconds = (trials) => trials.map(({ startToStableS }) => startToStableS ?? Infinity);
  return [
    ...slowdown('samples, from Start to a stable MIS', seconds(still), seconds(restless)),
    {
      what: '  held, mean',
      value: mean(restless.map(({ heldS }) => heldS)),
      unit: 's',
    },
  ];
}

/** Sixty ideal devices on near:4, with a still audience on a perfect network, and with latecomers. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  return [...(await onQuickAir()), ...(await onSamples(dataFolder))];
};

export default benchmark;
