import type { RunBrief } from '../../../shared/protocol/node-events.ts';
import { emblemOf } from '../../look/emblem.ts';
import { STATE_LOOKS, StateShape } from '../../look/states.tsx';
import type { CalmReport } from './calm-report.ts';

interface Props {
  report: CalmReport;
  finished: boolean;
  emblem?: string;
  neighbours?: RunBrief['neighbours'];
}

const MOST_NEIGHBOURS = 8;

export function NodeInRun({ report, finished, emblem, neighbours = [] }: Props) {
  const { algorithm, slot, state, output, beeped, heard } = report;
  // A new key restarts the pulse.
  const lamp = (label: string, lit: boolean) => (
    <span key={`${label} ${slot}`} class={lit && !finished ? 'lit' : undefined}>
      {label}
    </span>
  );
  return (
    <>
      <div class="badge" aria-hidden="true">
        <StateShape state={output ? (output.chosen ? 'mis' : 'inactive') : state} />
        <span>{output?.mark || emblem}</span>
      </div>
      <h1 class="state">{(output ?? STATE_LOOKS[state]).label}</h1>
      <p class="doing">
        {finished ? 'The run is over. Stay for the next one.' : algorithm.states[state]}
      </p>
      <p class="lamps">
        {lamp('I beeped', beeped)}
        {lamp('I heard', heard)}
      </p>
      {neighbours.length > 0 && (
        <section class="neighbours" aria-label="Your neighbours">
          <p class="small">Look round for your neighbours</p>
          <ul>
            {neighbours.slice(0, MOST_NEIGHBOURS).map(({ name, emblem }) => (
              <li key={name}>
                <span>{emblemOf({ name, emblem })}</span> {name}
              </li>
            ))}
            {neighbours.length > MOST_NEIGHBOURS && (
              <li>and {neighbours.length - MOST_NEIGHBOURS} more</li>
            )}
          </ul>
        </section>
      )}
    </>
  );
}
