import { findAlgorithm } from '../../../shared/algorithms/registry.ts';
import { STATE_LOOKS, StateShape } from '../../look/states.tsx';
import type { CalmReport } from './calm-report.ts';

export function NodeInRun({ report, finished }: { report: CalmReport; finished: boolean }) {
  const { algorithm, slot, state, beeped, heard } = report;
  // A new key restarts the pulse.
  const lamp = (label: string, lit: boolean) => (
    <span key={`${label} ${slot}`} class={lit && !finished ? 'lit' : undefined}>
      {label}
    </span>
  );
  return (
    <>
      <h1 class="state">
        <StateShape state={state} />
        {STATE_LOOKS[state].label}
      </h1>
      <p class="doing">
        {finished
          ? 'The run is over. Stay for the next one.'
          : findAlgorithm(algorithm).states[state]}
      </p>
      <p class="lamps">
        {lamp('I beeped', beeped)}
        {lamp('I heard', heard)}
      </p>
    </>
  );
}
