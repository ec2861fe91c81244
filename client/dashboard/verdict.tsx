import { describeCauses } from '../../shared/report/rates.ts';
import { STATE_LOOKS, StateShape } from '../look/states.tsx';
import type { Slot } from './timeline.ts';

const LISTED = ['mis', 'competing', 'inactive', 'asleep', 'away'] as const;

export function Verdict({ slot }: { slot: Slot }) {
  const { valid, stableAtSlot, stableAfterS, complete, doubtful, conflicts, uncovered } =
    slot.verdict;
  const { missed, beepsToHear, falseAlarms, listened } = slot.channel;
  const stable = stableAtSlot !== null;
  return (
    <section class="card verdict" data-valid={valid}>
      <h2 aria-live="polite">
        {stable ? '✓ Stable MIS' : valid ? '✓ Valid, settling' : 'No MIS yet'}
      </h2>
      <p class="reason">
        {stable ? (
          `Since slot ${stableAtSlot}, after ${stableAfterS?.toFixed(1)} s`
        ) : (
          <>
            <b class="bad">!!</b> {new Set(conflicts.flat()).size} in conflict, <b class="bad">?</b>{' '}
            {uncovered.length} uncovered
          </>
        )}
      </p>
      <p class="meaning">
        {valid
          ? 'No two members are neighbours, and everyone else has a member next door.'
          : 'Members must not be neighbours, and everyone else needs a member next door.'}
      </p>
      <ul class="counts">
        {LISTED.map((state) => (
          <li key={state}>
            <b>
              <StateShape state={state} color={`var(--${state})`} /> {slot.counts[state]}
            </b>{' '}
            {STATE_LOOKS[state].label}
          </li>
        ))}
      </ul>
      <p class="soft note">
        Missed {missed} of {beepsToHear} beeps. False alarms in {falseAlarms} of{' '}
        {listened - beepsToHear} silences. {describeCauses([slot.channel])}
        {!complete && ' Some reports are missing.'}
        {doubtful && ' The verdict rests on an unsure link.'}
      </p>
    </section>
  );
}
