import type { ProblemChoice } from '../formats/algorithms/problem.ts';
import type { HandIn } from './hand-ins.ts';
import type { CheckResult } from './result.ts';
import type { CheckSettings } from './search/check.ts';

export const MOST_MEMORY_MB = 1024;

/** What a process of its own is given to check. */
export interface Job {
  handIn: HandIn;
  settings: CheckSettings;
  /** `option` is as the lecturer typed it. */
  problem?: { choice: ProblemChoice; option: string };
  recordingPath: string;
}

/** Before the result come signs of life. */
export type JobMessage = { result: CheckResult } | 'alive';
