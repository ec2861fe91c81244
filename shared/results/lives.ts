import { lastIndexWhere } from '../lists.ts';
import type { NodePlan } from '../node/plan.ts';
import { SlotLoop } from '../node/slot-loop.ts';
import type { RecordOf } from '../protocol/recording.ts';

interface Life {
  plan: NodePlan;
  loop: SlotLoop;
  nextSlot: number;
}

/** A fresh slot loop for each life of a recording. A life is announced ahead of its first slot. */
export class Lives {
  readonly names: string[] = [];
  readonly #bySeat: Life[][] = [];

  add({ seat, name, plan }: RecordOf<'node'>): void {
    this.names[seat] = name;
    this.#bySeat[seat] ??= [];
    this.#bySeat[seat].push({ plan, loop: new SlotLoop(plan), nextSlot: plan.firstSlot });
  }

  at(seat: number, slot: number): Life | undefined {
    const lives = this.#bySeat[seat] ?? [];
    return lives[lastIndexWhere(lives, ({ plan }) => plan.firstSlot <= slot)];
  }

  nameOf(seat: number): string {
    return this.names[seat] ?? String(seat);
  }
}
