import type { PlannedStudy } from './experiment.ts';
import type { Outcome } from './outcome.ts';
import type { PlannedTrial } from './trials.ts';

/** Where an experiment runs: on this machine's threads, or in a live room. */
export interface Testbed {
  /** Hands over outcomes as they come. `onProgress` gets the share done of a long trial. */
  runTrials(
    trials: PlannedTrial[],
    onOutcomes: (results: { trial: number; outcome: Outcome }[]) => void,
    onProgress: (share: number) => void,
  ): Promise<void>;
  /** Leaves the study's readings at `path`. */
  runStudy(
    study: PlannedStudy,
    path: string,
    onProgress: (doneSlots: number, slots: number) => void,
  ): Promise<void>;
  close(): Promise<void>;
}
