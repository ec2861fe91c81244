import { signal } from '@preact/signals';
import { InputForm } from '../../dashboard/runs/input-form.tsx';
import { NodePicker } from '../../dashboard/runs/node-picker.tsx';
import { RunDisplay } from '../../dashboard/runs/run-display.tsx';
import type { Playhead } from '../../dashboard/state/playhead.ts';
import { worthCrashing } from '../../dashboard/state/victim.ts';
import { scene, setInput } from '../state/commands.ts';
import { discard, isPlaying, isUnderWay, nextPlayed, upset } from '../state/run.ts';

/** It outlasts a run, which is replaced when it goes on from an earlier slot. */
const selected = signal<string>();

export function RunView({ playhead }: { playhead: Playhead }) {
  const slot = playhead.calmSlot.value;
  const { nodes } = playhead.roster;
  const hasMembers = slot && slot.counts.mis > 0;
  const member = hasMembers
    ? worthCrashing(slot, playhead.timeline.definition.problem.name)
    : undefined;
  const status = isPlaying.value ? 'running' : isUnderWay.value ? 'paused' : 'stopped';
  const picked = nodes.find(({ name }) => name === selected.value);
  const canGoOn = isUnderWay.value || nextPlayed.value !== undefined;
  const canAct = canGoOn && picked !== undefined;
  return (
    <RunDisplay
      playhead={playhead}
      status={status}
      isMoving={isPlaying.value}
      selected={selected}
      scene={scene.value}
    >
      <section class="card controls" aria-label="Upset the run">
        <div class="row">
          <button
            type="button"
            disabled={!canGoOn || !member}
            onClick={() => upset('crash', member!)}
          >
            Crash a member
          </button>
          <button type="button" onClick={discard}>
            Edit the graph
          </button>
        </div>
        <div class="row">
          <NodePicker nodes={nodes} selected={selected} prompt="Node" />
          <button type="button" disabled={!canAct} onClick={() => upset('crash', picked!.name)}>
            Crash
          </button>
          <button type="button" disabled={!canAct} onClick={() => upset('revive', picked!.name)}>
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
