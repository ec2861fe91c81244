import { stepAt } from '../../../shared/beeping/records/slot-columns.ts';
import { shownName } from '../../look/names.ts';
import type { Slot } from '../state/timeline.ts';

interface Props {
  steps: string[];
  slot: Slot;
  /** The name of the picked node. */
  selected?: string;
}

/** The algorithm's steps in order, with the number of nodes that took each in this slot. */
export function Steps({ steps, slot, selected }: Props) {
  const { nodes } = slot.roster;
  const reached = nodes.map(({ seat }) => stepAt(slot, seat));
  const picked = reached[nodes.findIndex(({ name }) => name === selected)];
  return (
    <section class="card steps" aria-label="Steps of the algorithm">
      <ol>
        {steps.map((text, step) => {
          const count = reached.filter((one) => one === step).length;
          return (
            <li
              key={step}
              aria-current={step === picked ? 'step' : undefined}
              style={{ '--share': count / nodes.length }}
            >
              <b>{count}</b>
              <span>
                {text} {step === picked && <i>◂ {shownName(selected!)}</i>}
              </span>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
