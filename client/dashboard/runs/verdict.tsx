import type { Output, Problem } from '../../../shared/beeping/model/problem.ts';
import { stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { describeCauses } from '../../../shared/files/report/rates.ts';
import { shownName } from '../../look/names.ts';
import { outputLook } from '../../look/outputs.ts';
import { STATE_LOOKS, StateShape } from '../../look/states.tsx';
import type { Playhead } from '../state/playhead.ts';
import { standingOf } from '../state/standing.ts';
import type { Slot } from '../state/timeline.ts';

const LISTED = ['mis', 'competing', 'inactive', 'asleep', 'away'] as const;
const MOST_OUTPUTS = 5;
const MOST_NAMED = 3;

export function Verdict({ slot, playhead }: { slot: Slot; playhead: Playhead }) {
  const { valid, stableAtSlot, stableAfterS, complete, doubtful, conflicts, uncovered } =
    slot.verdict;
  const { missed, beepsToHear, falseAlarms, listened } = slot.channel;
  const { definition } = playhead.timeline;
  const { problem } = definition;
  const stable = stableAtSlot !== null;
  const { verdict, coverage } = standingOf(slot, definition, playhead.events);
  return (
    <section class="card verdict" data-valid={valid}>
      <h2 aria-live="polite">{verdict}</h2>
      <p class="reason">
        {stable ? (
          `Since slot ${stableAtSlot}, after ${stableAfterS?.toFixed(1)} s`
        ) : (
          <>
            <b class="bad">!!</b> {new Set(conflicts.flat()).size} in conflict, <b class="bad">?</b>{' '}
            {uncovered.length} {slot.outputs ? 'unsolved' : 'uncovered'}
          </>
        )}
      </p>
      <ul class="counts">
        {slot.outputs ? (
          <OutputCounts slot={slot} problem={problem} />
        ) : (
          LISTED.map((state) => (
            <li key={state}>
              <b>
                <StateShape state={state} color={`var(--${state})`} /> {slot.counts[state]}
              </b>{' '}
              {STATE_LOOKS[state].label}
            </li>
          ))
        )}
      </ul>
      <p class="soft note">
        It covers {coverage}. Missed {missed} of {beepsToHear} beeps. False alarms in {falseAlarms}{' '}
        of {listened - beepsToHear} silences. {describeCauses([slot.channel])}
        {!complete && ` ${describeMissing(slot)}`}
        {valid && lacksOutputs(slot) && ' The check passes although some nodes have no output.'}
        {doubtful && ' The verdict rests on an unsure link.'}
      </p>
    </section>
  );
}

function lacksOutputs(slot: Slot): boolean {
  return (
    slot.outputs?.some((output, index) => output === null && stateAt(slot, index) !== 'away') ??
    false
  );
}

function describeMissing({ outOfTouch = [], actions, roster }: Slot): string {
  const names = outOfTouch.flatMap((index) =>
    actions[index] === '-' ? (roster.nodes[index]?.name ?? []) : [],
  );
  if (names.length === 0) return 'Some reports are missing.';
  return `Out of touch: ${names.length > MOST_NAMED ? `${names.length} phones` : names.map(shownName).join(', ')}.`;
}

/** The commonest outputs. */
function OutputCounts({ slot, problem }: { slot: Slot; problem: Problem }) {
  const counts = new Map<Output, number>();
  for (const [index, output] of slot.outputs!.entries()) {
    if (stateAt(slot, index) !== 'away') counts.set(output, (counts.get(output) ?? 0) + 1);
  }
  const sorted = [...counts].sort(([, a], [, b]) => b - a);
  const shown = sorted.slice(0, sorted.length > MOST_OUTPUTS ? MOST_OUTPUTS - 1 : MOST_OUTPUTS);
  return (
    <>
      {shown.map(([output, count]) => {
        const { label, colour, chosen } = outputLook(problem.name, output);
        return (
          <li key={label}>
            <b>
              <StateShape state={chosen ? 'mis' : 'inactive'} color={colour} /> {count}
            </b>{' '}
            {label}
          </li>
        );
      })}
      {shown.length < sorted.length && (
        <li>
          <b>+{sorted.length - shown.length}</b> kinds
        </li>
      )}
    </>
  );
}
