import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import type { RecordOf } from '../../../shared/beeping/records/recording.ts';

/** The first recordings hold no title. */
export function titleOf({ definition, rules }: RecordOf<'header'>): string {
  return (
    (definition ?? algorithms.find(({ name }) => name === rules.algorithm))?.title ??
    rules.algorithm
  );
}

export function describeMedium({ medium, model, sound }: RecordOf<'header'>): string {
  if (model) return model === 'ideal' ? 'Simulated offline' : 'Simulated in the room model';
  if (medium === 'simulated') return 'Simulated';
  return sound?.overlay ? 'By sound, on lanes' : 'By sound, in open air';
}
