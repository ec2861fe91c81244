import { type Signal, useSignal } from '@preact/signals';
import type { RunPhase } from '../../../shared/protocol/run-view.ts';
import { emblemOf } from '../../look/emblem.ts';
import { act, removeNode, scalePace, stopRun, togglePause } from '../state/commands.ts';
import { live, phase, room, running } from '../state/feed.ts';
import { page } from '../state/navigation.ts';
import type { Playhead } from '../state/playhead.ts';
import { QrCode } from '../widgets/join-code.tsx';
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

function statusOf({ status, medium, paused, slotMs }: RunPhase): string {
  if (status !== 'running') return status;
  if (medium === 'acoustic' && room.value?.rollCall === 'running') {
    return 'held for a roll call: quiet, please';
  }
  return paused ? 'paused' : `${Math.round(slotMs)} ms a slot`;
}

export function LiveRun() {
  const selected = useSignal<string>();
  const [run, playhead] = [phase.value, live.value];
  if (run?.status === 'preparing') {
    return (
      <div class="empty">
        <p role="status">Roll call: the phones are learning where each one sits…</p>
        <button type="button" onClick={stopRun}>
          Stop
        </button>
      </div>
    );
  }
  if (!run || !playhead) {
    return (
      <div class="empty">
        <p>No run has been started.</p>
        {toLobby}
      </div>
    );
  }
  return (
    <RunDisplay key={run.id} playhead={playhead} status={statusOf(run)} selected={selected}>
      <section class="card host-only controls" aria-label="Controls">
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
            <Adversary playhead={playhead} selected={selected} />
          </>
        ) : (
          <div class="row">
            {toLobby}
            <button type="button" onClick={() => openPastRun(run.id)}>
              Review
            </button>
          </div>
        )}
      </section>
      <Latecomers />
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
  return (
    <>
      <select
        aria-label="Node to act on"
        value={node}
        onChange={(event) => {
          selected.value = event.currentTarget.value;
        }}
      >
        <option value="">Pick a node, here or in the graph</option>
        {playhead.roster.nodes.map(({ name, emblem }) => (
          <option key={name} value={name}>
            {emblemOf({ name, emblem })} {name}
          </option>
        ))}
      </select>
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
        <button type="button" disabled={!node} onClick={() => removeNode(node)}>
          Remove
        </button>
      </div>
    </>
  );
}

function Latecomers() {
  const { joinUrl, code } = room.value!;
  return (
    <section class="card latecomers" aria-label="Join late">
      <QrCode url={joinUrl} />
      <p>
        Scan to join
        <br />
        <b>{code}</b>
      </p>
    </section>
  );
}
