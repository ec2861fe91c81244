import type { Definition } from '../../../shared/beeping/records/definition.ts';
import type { RunEvent } from '../../../shared/beeping/records/story.ts';
import { lastOf } from '../../../shared/lists.ts';
import type { Slot } from './timeline.ts';

/** How a run stands, in the words of every view. `events` are those up to the slot. */
export function standingOf(slot: Slot, { problem }: Definition, events: readonly RunEvent[]) {
  const { valid, stableAtSlot } = slot.verdict;
  const latest = lastOf(events.filter(({ aside }) => !aside));
  const isLost = !valid && latest?.final === true;
  const lacking =
    problem.name === 'leader-election' && !isLost ? 'Not one leader' : `No ${problem.title}`;
  const unstable = valid
    ? '✓ Valid, settling'
    : isLost
      ? `✕ ${lacking}`
      : `${lacking} ${latest ? 'now' : 'yet'}`;
  return {
    verdict: stableAtSlot === null ? unstable : `✓ Stable ${problem.title}`,
    tone: valid ? 'good' : isLost ? 'bad' : 'open',
    coverage: coverageOf(slot),
  };
}

function coverageOf({ roster: { nodes, watching = [] }, counts, states }: Slot): string {
  const playing = states.length - counts.away;
  const isAway = ({ seat }: (typeof nodes)[number]) => states[seat] === 'x';
  const absent = new Set(
    [...nodes.filter(({ bot }) => bot).filter(isAway), ...watching].map(({ name }) => name),
  );
  const noun = nodes.some(({ bot }) => bot) ? 'node' : 'phone';
  if (absent.size > 0) return `${playing} of ${playing + absent.size} ${noun}s`;
  return playing === 1 ? `the one ${noun}` : `all ${playing} ${noun}s`;
}
