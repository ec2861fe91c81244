import { useSignal } from '@preact/signals';
import { stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { InputForm } from '../../dashboard/runs/input-form.tsx';
import { NodePicker } from '../../dashboard/runs/node-picker.tsx';
import { RunDisplay } from '../../dashboard/runs/run-display.tsx';
import type { Playhead } from '../../dashboard/state/playhead.ts';
import { scene, setInput } from '../state/commands.ts';
import { act, discard, isPlaying, isUnderWay, play } from '../state/run.ts';

/** What is done to a node shows in the slots that follow, so the run goes on. */
function actOn(action: 'crash' | 'revive', node: string | undefined): void {
  if (node === undefined) return;
  act({ action, node });
  if (!isPlaying.value) play();
}

export function RunView({ playhead }: { playhead: Playhead }) {
  const selected = useSignal<string>();
  const slot = playhead.calmSlot.value;
  const { nodes } = playhead.roster;
  const member = slot && nodes.find(({ seat }) => stateAt(slot, seat) === 'mis');
  const status = isPlaying.value ? 'running' : isUnderWay.value ? 'paused' : 'stopped';
  const picked = nodes.find(({ name }) => name === selected.value);
  const canAct = isUnderWay.value && selected.value !== undefined;
  return (
    <RunDisplay playhead={playhead} status={status} selected={selected} scene={scene.value}>
      <section class="card controls" aria-label="Upset the run">
        <div class="row">
          <button
            type="button"
            disabled={!isUnderWay.value || !member}
            onClick={() => actOn('crash', member?.name)}
          >
            Crash a member
          </button>
          <button type="button" onClick={discard}>
            Edit the graph
          </button>
        </div>
        <div class="row">
          <NodePicker nodes={nodes} selected={selected} prompt="Node" />
          <button type="button" disabled={!canAct} onClick={() => actOn('crash', selected.value)}>
            Crash
          </button>
          <button type="button" disabled={!canAct} onClick={() => actOn('revive', selected.value)}>
            Revive
          </button>
        </div>
        {picked && (
          <InputForm
            name={picked.name}
            input={picked.plan.input}
            onSet={(input) => setInput(picked.seat, input)}
          />
        )}
      </section>
    </RunDisplay>
  );
}
