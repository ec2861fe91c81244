import type { AlgorithmState } from '../../beeping/model/algorithm.ts';
import type { RecordOf } from '../../beeping/records/recording.ts';
import { stateAt } from '../../beeping/records/slot-columns.ts';

/** The three lines of a plot of a run's progress. They borrow the looks of the states. */
export function progressLabels(problem: string): Record<AlgorithmState, string> {
  return problem === 'mis'
    ? { mis: 'in the MIS', competing: 'competing', inactive: 'inactive' }
    : { mis: 'right', competing: 'not yet right', inactive: 'without an output' };
}

export function progressCounts(record: RecordOf<'slot'>): Record<AlgorithmState, number> {
  const { outputs, verdict } = record;
  const flawed = new Set([...verdict.conflicts.flat(), ...verdict.uncovered]);
  const counts = { mis: 0, competing: 0, inactive: 0 };
  for (let node = 0; node < record.states.length; node++) {
    const state = stateAt(record, node);
    if (state === 'away' || state === 'asleep') continue;
    // A check that only says no leaves every node in doubt.
    const right = verdict.valid || (flawed.size > 0 && !flawed.has(node));
    counts[!outputs ? state : outputs[node] === null ? 'inactive' : right ? 'mis' : 'competing']++;
  }
  return counts;
}
