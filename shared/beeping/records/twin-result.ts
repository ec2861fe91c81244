import type { Report } from './report.ts';

export interface Departure extends Pick<Report, 'slot' | 'levelDb' | 'noiseDb'> {
  node: string;
  cause: 'missed' | 'false-alarm' | 'deaf' | 'skipped' | 'unexplained';
}

export interface FinalState {
  valid: boolean;
  stableAtSlot: number | null;
  mis: string[];
}

/** How a recorded run compares with the same run on a perfect channel. */
export interface TwinResult {
  summary: string;
  slots: number;
  /** Nodes that were crashed, which the twin's are too.  */
  crashes: { node: string; slot: number }[];
  /** The first fault of the channel. */
  departure?: Departure;
  /** The first slot in which a node's choice or state differed from its twin's. */
  divergedAtSlot?: number;
  recorded: FinalState;
  ideal: FinalState;
}
