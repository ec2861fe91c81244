import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { NodePlan } from '../../shared/beeping/model/plan.ts';
import { SlotLoop } from '../../shared/beeping/model/slot-loop.ts';
import type { RecordOf } from '../../shared/beeping/records/recording.ts';
import { lastIndexWhere } from '../../shared/lists.ts';

interface Life {
  plan: NodePlan;
  loop: SlotLoop;
  nextSlot: number;
}

/** A fresh slot loop for each life of a recording. A life is announced ahead of its first slot. */
export class Lives {
  readonly names: string[] = [];
  readonly #byNode: Life[][] = [];
  readonly #algorithm: Algorithm;

  constructor(algorithm: Algorithm) {
    this.#algorithm = algorithm;
  }

  add({ seat: index, name, plan }: RecordOf<'node'>): void {
    this.names[index] = name;
    this.#byNode[index] ??= [];
    this.#byNode[index].push({
      plan,
      loop: new SlotLoop(plan, this.#algorithm, name),
      nextSlot: plan.firstSlot,
    });
  }

  at(index: number, slot: number): Life | undefined {
    const lives = this.#byNode[index] ?? [];
    return lives[lastIndexWhere(lives, ({ plan }) => plan.firstSlot <= slot)];
  }

  nameOf(index: number): string {
    return this.names[index] ?? String(index);
  }
}
