import { batch, signal } from '@preact/signals';
import { CALM_MS } from '../../look/states.tsx';
import type { Roster, Slot, Timeline } from './timeline.ts';

/** A place in a run, which the views follow. */
export class Playhead {
  readonly timeline: Timeline;
  readonly slot = signal<Slot>();
  /** Trails `slot` at a pace that cannot flash. */
  readonly calmSlot = signal<Slot>();
  #resting = false;

  constructor(timeline: Timeline) {
    this.timeline = timeline;
  }

  get roster(): Roster {
    return (this.calmSlot.value ?? this.timeline).roster;
  }

  moveTo(slot: Slot | undefined): void {
    batch(() => {
      this.slot.value = slot;
      if (!this.#resting) this.#catchUp();
    });
  }

  #catchUp(): void {
    this.#resting = this.calmSlot.peek() !== this.slot.peek();
    this.calmSlot.value = this.slot.peek();
    if (this.#resting) setTimeout(() => this.#catchUp(), CALM_MS);
  }
}
