import type { Playhead } from '../state/playhead.ts';

/** Moves a playhead over the slots that its run has so far, by pointer or by arrow keys. */
export function Scrubber({ playhead, onScrub }: { playhead?: Playhead; onScrub?(): void }) {
  const slots = playhead?.timeline.slots ?? [];
  const slot = playhead?.slot.value?.slot ?? 0;
  function moveTo(wanted: number) {
    onScrub?.();
    playhead?.moveTo(slots[wanted]);
  }
  return (
    <label class="dial">
      Slot
      <input
        type="range"
        min={0}
        max={Math.max(0, slots.length - 1)}
        value={slot}
        disabled={slots.length === 0}
        onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
}
