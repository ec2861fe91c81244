import type { Algorithm } from '../algorithms/algorithm.ts';
import type { Graph } from '../graph/graph.ts';
import type { NodePlan } from '../node/plan.ts';
import { SlotLoop } from '../node/slot-loop.ts';
import type { NodeState } from '../node/state.ts';
import { Referee } from '../referee/referee.ts';
import type { OfflineMedium } from './ideal-medium.ts';

/** Steps every node of a graph through the slots, offline, and keeps their referee up to date. */
export class Network {
  readonly referee: Referee;
  /** The number of slots done. */
  slot = 0;
  /** The latest slot in which a node woke. */
  lastWakeSlot = 0;
  readonly beepCounts: Int32Array;
  readonly wokeAt: Int32Array;
  /** The slot in which each node last changed its state. */
  readonly changedAt: Int32Array;
  readonly #loops: SlotLoop[];
  readonly #firstSlots: Int32Array;
  readonly #states: NodeState[];
  readonly #beeping: Uint8Array;
  readonly #heard: Uint8Array;
  readonly #medium: OfflineMedium;

  constructor(
    graph: Graph,
    plans: readonly NodePlan[],
    medium: OfflineMedium,
    algorithm?: Algorithm,
  ) {
    const nodeCount = plans.length;
    this.referee = new Referee(graph);
    this.beepCounts = new Int32Array(nodeCount);
    this.wokeAt = new Int32Array(nodeCount).fill(-1);
    this.changedAt = new Int32Array(nodeCount);
    this.#loops = plans.map((plan) => new SlotLoop(plan, algorithm));
    this.#firstSlots = new Int32Array(plans.map((plan) => plan.firstSlot));
    this.#states = plans.map(() => 'away');
    this.#beeping = new Uint8Array(nodeCount);
    this.#heard = new Uint8Array(nodeCount);
    this.#medium = medium;
    for (let node = 0; node < nodeCount; node++) this.referee.setState(node, 'away');
  }

  step(): void {
    const { slot, beepCounts } = this;
    const loops = this.#loops;
    const firstSlots = this.#firstSlots;
    const states = this.#states;
    const beeping = this.#beeping;
    const heard = this.#heard;

    for (let node = 0; node < loops.length; node++) {
      const beeps = slot >= firstSlots[node]! && loops[node]!.beeps(slot) ? 1 : 0;
      beeping[node] = beeps;
      beepCounts[node]! += beeps;
    }
    this.#medium(beeping, heard);
    for (let node = 0; node < loops.length; node++) {
      if (slot < firstSlots[node]!) continue;
      const loop = loops[node]!;
      loop.finish(heard[node] === 1);
      if (loop.state !== states[node]) this.#noteChange(node, loop.state);
    }
    this.slot++;
  }

  #noteChange(node: number, state: NodeState): void {
    if (this.wokeAt[node] === -1 && state !== 'asleep' && state !== 'away') {
      this.wokeAt[node] = this.slot;
      this.lastWakeSlot = this.slot;
    }
    this.#states[node] = state;
    this.changedAt[node] = this.slot;
    this.referee.setState(node, state);
  }
}
