import { batch, signal } from '@preact/signals';
import type { Finding, Past } from '../../../shared/beeping/records/inspection.ts';
import type { RunEvent } from '../../../shared/beeping/records/story.ts';
import { CALM_MS } from '../../look/states.tsx';
import type { Roster, Slot, Timeline } from './timeline.ts';

/** A place in a run, which the views follow. */
export class Playhead {
  readonly timeline: Timeline;
  readonly slot = signal<Slot>();
  /** Trails `slot` at a pace that cannot flash. */
  readonly calmSlot = signal<Slot>();
  /** The room's own telling of a live run, which a dashboard may have joined late. */
  readonly told = signal<RunEvent[]>();
  /** Set by a page that has the code of an algorithm that is not built in. */
  inspect?: (past: Past) => Promise<Finding>;
  /** Set for a live run, whose timeline may lack its beginning. */
  fetchWhole?: () => Promise<Timeline>;
  #resting = false;

  constructor(timeline: Timeline) {
    this.timeline = timeline;
  }

  get roster(): Roster {
    return (this.calmSlot.value ?? this.timeline).roster;
  }

  /** Up to the slot that is shown. Who waits is known before the slot from which it holds. */
  get events(): RunEvent[] {
    const shown = this.calmSlot.value?.slot ?? -1;
    const all = this.told.value ?? this.timeline.story.events;
    return all.filter(({ slot, aside }) => slot <= shown + (aside ? 1 : 0));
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
