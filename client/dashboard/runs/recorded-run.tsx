import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import { LIMITS } from '../../../shared/limits.ts';
import type { Playhead } from '../state/playhead.ts';
import { NodePicker } from './node-picker.tsx';
import { RunDisplay } from './run-display.tsx';
import { Scrubber } from './scrubber.tsx';

const PLAYED_SLOT_MS = 400;

/** A run that is over, to step through. The children are further controls. */
export function RecordedRun({
  playhead,
  children,
}: {
  playhead: Playhead;
  children?: ComponentChildren;
}) {
  const selected = useSignal<string>();
  const { end, slots } = playhead.timeline;
  const isCut = slots.length === LIMITS.slotsInAPage;
  const status = isCut ? `first ${slots.length} slots` : (end?.status ?? 'unfinished');
  const playing = useSignal(false);
  const slotAt = (change: number) => slots[(playhead.slot.peek()?.slot ?? 0) + change];
  const stop = () => {
    playing.value = false;
  };
  const stepBy = (change: number) => () => {
    stop();
    if (slotAt(change)) playhead.moveTo(slotAt(change));
  };
  function play() {
    if (!slotAt(1)) playhead.moveTo(slots[0]);
    playing.value = true;
  }
  useEffect(() => {
    if (!playing.value) return undefined;
    const timer = setInterval(
      () => (slotAt(1) ? playhead.moveTo(slotAt(1)) : stop()),
      PLAYED_SLOT_MS,
    );
    return () => clearInterval(timer);
  }, [playing.value]);
  return (
    <RunDisplay playhead={playhead} status={status} isMoving={playing.value} selected={selected}>
      <section class="card controls" aria-label="Review">
        <Scrubber playhead={playhead} onScrub={stop} />
        <div class="row">
          <button type="button" class="primary" onClick={playing.value ? stop : play}>
            {playing.value ? 'Pause' : 'Play'}
          </button>
          <button type="button" onClick={stepBy(-1)}>
            Step back
          </button>
          <button type="button" onClick={stepBy(1)}>
            Step forward
          </button>
        </div>
        <NodePicker nodes={playhead.roster.nodes} selected={selected} label="Node to look into" />
        {children}
      </section>
    </RunDisplay>
  );
}
