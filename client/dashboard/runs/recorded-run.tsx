import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { LIMITS } from '../../../shared/limits.ts';
import type { Playhead } from '../state/playhead.ts';
import { RunDisplay } from './run-display.tsx';
import { Scrubber } from './scrubber.tsx';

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
  const stepBy = (change: number) => () => {
    const next = slots[(playhead.slot.peek()?.slot ?? 0) + change];
    if (next) playhead.moveTo(next);
  };
  return (
    <RunDisplay playhead={playhead} status={status} selected={selected}>
      <section class="card controls" aria-label="Review">
        <Scrubber playhead={playhead} />
        <div class="row">
          <button type="button" onClick={stepBy(-1)}>
            Step back
          </button>
          <button type="button" onClick={stepBy(1)}>
            Step forward
          </button>
        </div>
        {children}
      </section>
    </RunDisplay>
  );
}
