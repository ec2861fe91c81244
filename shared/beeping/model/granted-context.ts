import { type Random, randomStream } from '../../random.ts';
import type { AlgorithmState, Assumption, NodeContext } from './algorithm.ts';
import type { Input } from './inputs.ts';
import type { NodePlan } from './plan.ts';
import type { Output } from './problem.ts';

/** An algorithm's view of the world, cut down to what the plan grants. */
export class GrantedContext implements NodeContext {
  state: AlgorithmState = 'competing';
  output: Output = null;
  step?: string = undefined;
  readonly #plan: NodePlan;
  #slot = 0;
  #firstSlot = -1;
  readonly #random: Random;

  constructor(plan: NodePlan) {
    this.#plan = plan;
    this.#random = randomStream(plan.seed, 'node');
  }

  get input(): Input {
    return this.#plan.input ?? null;
  }

  get slot(): number {
    return this.#plan.grants.slotNumber
      ? this.#slot / this.#plan.repeat
      : this.#refuse('slot-number');
  }

  get age(): number {
    return (this.#slot - this.#firstSlot) / this.#plan.repeat;
  }

  get sizeBound(): number {
    return this.#plan.grants.sizeBound ?? this.#refuse('size-bound');
  }

  get arbitraryStart(): boolean {
    return this.#plan.arbitraryStart;
  }

  get halfDuplex(): boolean {
    return this.#plan.halfDuplex === true;
  }

  chance(probability: number): boolean {
    return this.#random() < probability;
  }

  below(count: number): number {
    return Math.floor(this.#random() * count);
  }

  /** Names the slot, repeats included, for which the algorithm is about to choose an action. */
  advanceTo(slot: number): void {
    if (this.#firstSlot < 0) this.#firstSlot = slot;
    this.#slot = slot;
  }

  #refuse(assumption: Assumption): never {
    throw new Error(`${this.#plan.algorithm} must list "${assumption}" in \`assumes\` to use it.`);
  }
}
