import type { Trial } from '../../shared/beeping/referee/trial-scorer.ts';
import { randomStream, type Seed } from '../../shared/random.ts';
import { type Figures, figuresOf, type Times, timesOf } from '../../shared/spread.ts';
import { mean } from '../../shared/statistics.ts';

export interface Summary {
  simulated: true;
  trials: number;
  failed: number;
  withConflict: number;
  relapsed: number;
  slots: Times;
  /** The same over the trials that did not fail, as are the beeps, the listens and the size of the MIS. */
  finishedSlots: Figures;
  totalSlots: Times;
  /** Over the trials, the mean decision time of a trial's nodes. */
  decisionSlots: Times;
  beepsPerNode: Figures;
  listensPerNode: Figures;
  misSize: Figures;
  validShare: number;
  /** If the graph changed: over the trials in which that broke the solution, and those in which a node changed. */
  repairSlots?: Figures;
  disturbedHops?: Figures;
  runs: Trial[];
}

/**
 * The first trial takes the seed itself, so that any trial can be rerun alone. The rest are drawn,
 * not counted up, so that seeds 1 and 2 share no trials.
 */
export function trialSeeds<First extends Seed>(seed: First, trials: number): (First | number)[] {
  const random = randomStream(seed, 'trials');
  return Array.from({ length: trials }, (_, trial) =>
    trial === 0 ? seed : Math.floor(random() * 2 ** 32),
  );
}

export function summarize(runs: Trial[]): Summary {
  const settled = runs.filter((run) => run.slots !== null);
  const figures = (of: (run: Trial) => number | null) => figuresOf(settled.map(of));
  return {
    simulated: true,
    trials: runs.length,
    failed: runs.length - settled.length,
    withConflict: runs.filter((run) => run.hadConflict).length,
    relapsed: runs.filter((run) => run.relapsed).length,
    slots: timesOf(runs.map((run) => run.slots)),
    finishedSlots: figures((run) => run.slots),
    totalSlots: timesOf(runs.map((run) => run.totalSlots)),
    decisionSlots: timesOf(runs.map((run) => run.decisionSlots?.mean ?? null)),
    beepsPerNode: figures((run) => run.beepsPerNode),
    listensPerNode: figures((run) => run.listensPerNode),
    misSize: figures((run) => run.mis.length),
    validShare: mean(runs.map((run) => run.validShare)),
    ...(runs.some((run) => run.repair) && {
      repairSlots: figuresOf(runs.map((run) => run.repair?.slots || null)),
      disturbedHops: figuresOf(runs.map((run) => run.repair?.hops ?? null)),
    }),
    runs,
  };
}
