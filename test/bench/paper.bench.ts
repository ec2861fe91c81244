import { SCENARIOS } from '../../shared/room/runs/scenarios.ts';
import { median } from '../../shared/statistics.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';
import { medianStartToStableS } from './hall-figures.ts';
import { heldOutHalls, visitAll, wrongSlots } from './halls.ts';

const HALLS = 10;
const FIRST_SEEDS = { 30: 30_900, 100: 100_900 };
/** For 30 phones, by the number of the algorithm. */
const TARGETS_S = [60, 75, 60, 40];
const ELECTING = 9;
/** No slot of these halls is shorter. */
const LEAST_SLOT_S = 0.7;

/** The paper's four algorithms as the ready-made runs have them, with a still audience on the venue's network. */
const benchmark: Benchmark = async ({ dataFolder, sizes = [30, 100] }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const figures: Figure[] = [];
  for (const devices of sizes) {
    for (const [at, { title, rules }] of SCENARIOS.filter(({ lesson }) => lesson).entries()) {
      const { algorithm, graph, set } = rules({ nodeCount: devices, nearest: 4 });
      const withinS = 2 * TARGETS_S[at];
      const settings = { set, hold: 1, maxSlots: Math.ceil(withinS / LEAST_SLOT_S) };
      const hall = { dataFolder, devices, runs: 1, phones: true, also: { network: 'venue' } };
      const visits = await visitAll(
        heldOutHalls(HALLS, FIRST_SEEDS[devices]).map((one) => ({
          ...one,
          ...hall,
          algorithm,
          graph,
          settings,
        })),
      );
      const trials = visits.flatMap((visit) => visit.trials);
      const elected = trials.filter(
        ({ startToStableS }) => (startToStableS ?? Infinity) <= withinS,
      );
      const hasTargets = devices === 30;
      figures.push(
        {
          what: `${title}, ${devices} phones: median from Start to a stable MIS`,
          value: medianStartToStableS(visits),
          unit: 's',
          atMost: hasTargets ? TARGETS_S[at] : undefined,
        },
        {
          what: '  the same in slots',
          value: median(trials.map(({ totalSlots }) => totalSlots ?? Infinity)),
          unit: '',
        },
        {
          what: `  of ${HALLS} halls, those that elect within ${withinS} s`,
          value: elected.length,
          unit: '',
          atLeast: hasTargets ? ELECTING : undefined,
        },
        wrongSlots('  wrong', visits),
      );
    }
  }
  return figures;
};

export default benchmark;
