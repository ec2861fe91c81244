import { type Signal, useSignal } from '@preact/signals';
import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';
import { shownText } from '../../look/names.ts';
import { Arrivals } from '../lobby/arrivals.tsx';
import { hasMap, SeatingMap } from '../lobby/seating-map.tsx';
import { act, removeNode, scalePace, setInput, stopRun, togglePause } from '../state/commands.ts';
import { live, phase, room, running } from '../state/feed.ts';
import { page, toggleSheet } from '../state/navigation.ts';
import type { Playhead } from '../state/playhead.ts';
import { Watching } from '../widgets/troubles.tsx';
import { InputForm } from './input-form.tsx';
import { NodePicker } from './node-picker.tsx';
import { openPastRun } from './past-runs.tsx';
import { RunDisplay } from './run-display.tsx';

const toLobby = (
  <button
    type="button"
    class="primary"
    onClick={() => {
      page.value = 'Lobby';
    }}
  >
    Choose a run
  </button>
);

function statusOf({ status, held, paused, slotMs, latecomers }: RunPhase): string {
  if (status !== 'running') return status;
  if (held) return 'held: quiet, please';
  const pace = paused ? 'paused' : `${Math.round(slotMs)} ms a slot`;
  return latecomers ? `${latecomers} waiting to join, ${pace}` : pace;
}

/** The map forms while the audience waits. */
function RollCall() {
  const view = room.value!;
  return (
    <section class="card preparing">
      <div class="row">
        <h2>Roll call</h2>
        <p role="status">
          <b>Quiet, please.</b> The phones are learning where each one sits.
        </p>
        <button type="button" class="end" onClick={stopRun}>
          Stop
        </button>
      </div>
      {hasMap(view) ? <SeatingMap room={view} /> : <Arrivals nodes={view.nodes} />}
    </section>
  );
}

export function LiveRun() {
  const selected = useSignal<string>();
  const [run, playhead] = [phase.value, live.value];
  if (run?.status === 'preparing') return <RollCall />;
  if (!run || !playhead) {
    return (
      <div class="empty">
        <p>No run has been started.</p>
        {toLobby}
      </div>
    );
  }
  return (
    <RunDisplay
      key={run.id}
      playhead={playhead}
      status={statusOf(run)}
      isMoving={run.status === 'running' && !run.paused}
      selected={selected}
    >
      <section class="card controls" aria-label="Controls">
        {running.value ? (
          <>
            <div class="row">
              <button type="button" class="primary" onClick={togglePause}>
                {run.paused ? 'Resume' : 'Pause'}
              </button>
              <button type="button" onClick={() => act({ action: 'step' })}>
                Step
              </button>
              <button type="button" onClick={() => scalePace(2)}>
                Slower
              </button>
              <button type="button" onClick={() => scalePace(1 / 2)}>
                Faster
              </button>
              <button type="button" onClick={stopRun}>
                Stop
              </button>
            </div>
            {playhead.timeline.header.sound && (
              <button
                type="button"
                disabled={run.held}
                onClick={() => act({ action: run.latecomers ? 'let-in' : 'roll-call' })}
              >
                {run.latecomers ? `Let ${run.latecomers} in now` : 'Call the roll again'}
              </button>
            )}
            <Adversary playhead={playhead} selected={selected} />
          </>
        ) : (
          <div class="row">
            {toLobby}
            <button type="button" onClick={() => openPastRun(run.id)}>
              Review
            </button>
            <button type="button" onClick={() => toggleSheet('comparison')}>
              Compare
            </button>
          </div>
        )}
        <Watching watching={run.watching} />
        {run.notes?.map((note) => (
          <p key={note} class="soft note">
            {shownText(
              note,
              playhead.roster.nodes.map(({ name }) => name),
            )}
          </p>
        ))}
      </section>
    </RunDisplay>
  );
}

function Adversary({
  playhead,
  selected,
}: {
  playhead: Playhead;
  selected: Signal<string | undefined>;
}) {
  const node = selected.value ?? '';
  const { nodes } = playhead.roster;
  return (
    <>
      <NodePicker nodes={nodes} selected={selected} />
      <div class="row">
        <button type="button" disabled={!node} onClick={() => act({ action: 'wake', node })}>
          Wake
        </button>
        <button type="button" disabled={!node} onClick={() => act({ action: 'crash', node })}>
          Crash
        </button>
        <button type="button" disabled={!node} onClick={() => act({ action: 'revive', node })}>
          Revive
        </button>
        {playhead.timeline.header.sound && (
          <button type="button" disabled={!node} onClick={() => act({ action: 'moved', node })}>
            Has moved
          </button>
        )}
        <button type="button" disabled={!node} onClick={() => removeNode(node)}>
          Remove
        </button>
      </div>
      {node && (
        <InputForm
          name={node}
          input={nodes.find(({ name }) => name === node)?.plan.input}
          onSet={(input) => setInput(node, input)}
        />
      )}
    </>
  );
}
