import { ALGORITHM_STATES } from '../../../shared/beeping/model/algorithm.ts';
import { progressLabels } from '../../../shared/files/report/progress-counts.ts';
import { StateShape } from '../../look/states.tsx';
import type { Playhead } from '../state/playhead.ts';

const SLOTS = 120;

/** How many nodes were in each state. Each line ends in its state's shape. */
export function StatePlot({ playhead }: { playhead: Playhead }) {
  const last = playhead.calmSlot.value;
  const slots = last ? playhead.timeline.upTo(last, SLOTS) : [];
  const nodeCount = Math.max(1, playhead.timeline.roster.nodes.length);
  const labels = progressLabels(playhead.timeline.definition.problem.name);
  const depth = (count: number) => 100 * (1 - count / nodeCount);
  return (
    <figure class="card">
      <figcaption class="row legend">
        <b>{last?.outputs ? 'Right ★, not yet ◆' : 'States'}</b>
        <span class="end soft">
          0 to {nodeCount} nodes, slots {slots[0]?.slot ?? 0} to {last?.slot ?? 0}
        </span>
      </figcaption>
      <div class="plot">
        <svg
          viewBox={`0 0 ${Math.max(1, slots.length - 1)} 100`}
          preserveAspectRatio="none"
          role="img"
          aria-label="Counts of the states over time"
        >
          {ALGORITHM_STATES.map((state) => (
            <polyline
              key={state}
              style={{ stroke: `var(--${state})` }}
              points={slots.map(({ progress }, x) => `${x},${depth(progress[state])}`).join(' ')}
            />
          ))}
        </svg>
        {last &&
          ALGORITHM_STATES.map((state) => (
            <span
              key={state}
              title={labels[state]}
              style={{ top: `${depth(last.progress[state])}%` }}
            >
              <StateShape state={state} color={`var(--${state})`} />
            </span>
          ))}
      </div>
    </figure>
  );
}
