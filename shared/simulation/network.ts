import { KINDS } from '../model/action.ts';
import type { Algorithm } from '../model/algorithm.ts';
import type { NodePlan } from '../model/plan.ts';
import { SlotLoop } from '../model/slot-loop.ts';
import type { TrialScorer } from '../referee/trial-scorer.ts';
import type { OfflineMedium } from './ideal-medium.ts';

/** The simulator's quick loop: it steps only the nodes that are due, and writes no records. */
export class Network {
  readonly scorer: TrialScorer;
  readonly #loops: SlotLoop[];
  readonly #firstSlots: Int32Array;
  readonly #beeping: Uint8Array;
  readonly #heard: Uint8Array;
  /** Nodes in a long listen are left alone until they are due. This gathers what they hear. */
  readonly #heardSince: Uint8Array;
  readonly #dueSlots: Int32Array;
  readonly #deferrals: Int32Array;
  readonly #kinds: Uint8Array;
  readonly #medium: OfflineMedium;

  constructor(
    {
      algorithm,
      names,
      plans,
    }: { algorithm: Algorithm; names: readonly string[]; plans: readonly NodePlan[] },
    medium: OfflineMedium,
    scorer: TrialScorer,
  ) {
    const nodeCount = plans.length;
    this.scorer = scorer;
    this.#loops = plans.map((plan, node) => new SlotLoop(plan, algorithm, names[node]));
    this.#firstSlots = new Int32Array(plans.map((plan) => plan.firstSlot));
    this.#beeping = new Uint8Array(nodeCount);
    this.#heard = new Uint8Array(nodeCount);
    this.#medium = medium;
    this.#heardSince = new Uint8Array(nodeCount);
    this.#dueSlots = this.#firstSlots.map((slot) => slot - 1);
    this.#deferrals = new Int32Array(nodeCount);
    this.#kinds = new Uint8Array(nodeCount);
    this.#loops.forEach((loop, node) => {
      scorer.plan(plans[node]!);
      if (this.#firstSlots[node] === 0) this.#prepare(node, loop, 0);
    });
  }

  step(): void {
    const { scorer } = this;
    const { slot, beepCounts } = scorer;
    const heard = this.#heard;
    const heardSince = this.#heardSince;
    const dueSlots = this.#dueSlots;
    const deferrals = this.#deferrals;
    const kinds = this.#kinds;

    this.#medium(this.#beeping, heard);
    for (let node = 0; node < heard.length; node++) {
      const kind = kinds[node]!;
      const hears = heard[node]! | (kind >= KINDS.listenAfter ? 0 : heardSince[node]!);
      const isDue = slot >= dueSlots[node]! || (kind === KINDS.listenUpTo && hears === 1);
      heardSince[node] = isDue ? 0 : hears;
      if (!isDue) continue;
      if (hears === 1 && deferrals[node] !== 0) {
        dueSlots[node]! += deferrals[node]!;
        continue;
      }

      const loop = this.#loops[node]!;
      if (slot >= this.#firstSlots[node]!) {
        beepCounts[node]! += this.#beeping[node]!;
        loop.finishThrough(slot, hears === 1);
        if (loop.changed) scorer.setState(node, loop.state, loop.output);
        loop.changed = false;
      }
      this.#prepare(node, loop, slot + 1);
    }
    scorer.closeSlot();
  }

  /** Takes the node out, from the slot that is about to be played. */
  crash(node: number): void {
    const loop = this.#loops[node]!;
    loop.crash();
    this.#prepare(node, loop, this.scorer.slot);
  }

  /** Asks for the next action straight away, so that a slot fetches each node from memory once. */
  #prepare(node: number, loop: SlotLoop, slot: number): void {
    this.#beeping[node] = loop.beeps(slot) ? 1 : 0;
    this.#kinds[node] = loop.kind;
    // Waking and crashing happen in `beeps`, and the referee must see them when that slot ends.
    this.#dueSlots[node] = loop.changed ? slot : loop.dueSlot;
    this.#deferrals[node] = loop.changed ? 0 : loop.deferralSlots;
  }
}
