import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';
import { stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { lastOf } from '../../../shared/lists.ts';
import { SCENARIOS } from '../../../shared/room/runs/scenarios.ts';
import { shownText } from '../../look/names.ts';
import { useDrawnGraph } from '../graph/drawn-graph.ts';
import type { Playhead } from '../state/playhead.ts';
import { titleOf } from '../state/run-labels.ts';
import { standingOf } from '../state/standing.ts';
import type { Slot } from '../state/timeline.ts';
import { Frame } from './frame.tsx';
import { LessonPanel } from './lesson.tsx';
import { type NodeLook, Stage } from './stage.tsx';

/** Long enough to read that somebody has joined or waits. */
const ASIDE_MS = 8000;

export function Running({
  playhead,
  slot,
  run,
}: {
  playhead: Playhead;
  slot: Slot;
  run: RunPhase;
}) {
  const { timeline, events } = playhead;
  const { header, definition } = timeline;
  const { verdict, tone, coverage } = standingOf(slot, definition, events);
  const { lesson } = SCENARIOS.find(({ name }) => name === header.scenario) ?? {};
  const isFresh = (since: number) => (slot.slot - since) * run.slotMs < ASIDE_MS;
  const event = lastOf(events.filter((one) => !one.aside || isFresh(one.slot)));
  const status = run.status !== 'running' ? 'Over at' : run.paused ? 'Paused at' : '';
  const caption =
    run.error ?? (run.held ? 'Quiet, please. The run waits for a moment.' : event?.text);
  const named = run.error ? slot.roster.nodes.map(({ name }) => name) : (event?.nodes ?? []);
  return (
    <Frame
      headline={verdict}
      tone={tone}
      detail={
        <>
          {coverage.replace(/^./, (first) => first.toUpperCase())}
          {definition.problem.name === 'mis' && <Key slot={slot} />}
        </>
      }
      corner={
        <>
          <b>{titleOf(header)}</b>
          <span>
            <span class="tag">{header.medium === 'simulated' ? 'Simulated' : 'By sound'}</span>{' '}
            {status ? `${status} slot` : 'Slot'} {slot.slot}
          </span>
        </>
      }
      caption={shownText(caption ?? `The goal: ${definition.problem.goal}`, named)}
    >
      <Stage
        graph={useDrawnGraph(slot.roster)}
        looks={looksIn(slot, definition.problem.name)}
        conflicts={slot.verdict.conflicts}
        spotlight={event?.nodes}
      />
      {lesson && (
        <LessonPanel lesson={lesson} timeline={timeline} slot={slot} slotMs={run.slotMs} />
      )}
    </Frame>
  );
}

function Key({ slot: { counts } }: { slot: Slot }) {
  return (
    <span class="key">
      <i data-state="mis" /> {counts.mis} {counts.mis === 1 ? 'member' : 'members'}
      <i data-state="competing" /> {counts.competing} competing
      <i data-state="inactive" /> {counts.inactive} quiet
      <i data-state="beep" /> beeps
    </span>
  );
}

function looksIn(slot: Slot, problem: string): NodeLook[] {
  const flawed = new Set(slot.verdict.conflicts.flat());
  return slot.roster.nodes.map(({ seat }) => {
    const output = slot.looks?.[seat];
    const shown = { beeped: slot.actions[seat] === 'b', flawed: flawed.has(seat) };
    if (!output) return { ...shown, state: stateAt(slot, seat) };
    const mark = problem === 'colouring' ? undefined : output.mark;
    return { ...shown, state: output.chosen ? 'mis' : 'inactive', colour: output.colour, mark };
  });
}
