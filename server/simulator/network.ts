import { KINDS } from '../../shared/beeping/model/action.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { NodePlan } from '../../shared/beeping/model/plan.ts';
import { SlotLoop } from '../../shared/beeping/model/slot-loop.ts';
import type { TrialScorer } from '../../shared/beeping/referee/trial-scorer.ts';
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
  /** Before this slot, nothing that the node could hear counts. */
  readonly #listensFrom: Int32Array;
  readonly #endsOnBeep: Uint8Array;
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
    this.#listensFrom = this.#dueSlots.slice();
    this.#endsOnBeep = new Uint8Array(nodeCount);
    scorer.simulator = this;
    this.#loops.forEach((loop, node) => {
      scorer.plan(node, names[node]!, plans[node]!);
      if (this.#firstSlots[node] === 0) this.#prepare(node, loop, 0);
    });
  }

  step(): void {
    const { slot } = this.scorer;
    const heard = this.#heard;
    const listensFrom = this.#listensFrom;
    const deferrals = this.#deferrals;
    this.#medium(this.#beeping, heard);
    for (let node = 0; node < listensFrom.length; node++) {
      if (slot < listensFrom[node]!) continue;
      const deferral = deferrals[node]! * heard[node]!;
      if (deferral > 0) listensFrom[node]! += deferral;
      else this.#listen(node, slot);
    }
    this.scorer.closeSlot();
  }

  #listen(node: number, slot: number): void {
    const hears = this.#heard[node]! | this.#heardSince[node]!;
    const isDue = slot >= this.#dueSlots[node]! || (hears & this.#endsOnBeep[node]!) === 1;
    this.#heardSince[node] = isDue ? 0 : hears;
    if (!isDue) return;
    const loop = this.#loops[node]!;
    if (slot >= this.#firstSlots[node]!) {
      this.scorer.beepCounts[node]! += this.#beeping[node]!;
      loop.finishThrough(slot, hears === 1);
      if (loop.changed) this.scorer.setState(node, loop.state, loop.output);
      loop.changed = false;
    }
    this.#prepare(node, loop, slot + 1);
  }

  /** How many of the slots before this one each node has listened to. */
  listensBefore(slot: number): Int32Array {
    return this.scorer.beepCounts.map(
      (beeps, node) => this.#loops[node]!.activeSlotsBefore(slot) - beeps,
    );
  }

  /** Every node has halted, and the scorer knows how. */
  get hasEnded(): boolean {
    return this.#loops.every((loop) => loop.hasEnded && !loop.changed);
  }

  /** Takes the node out, from the slot that is about to be played. */
  crash(node: number): void {
    const loop = this.#loops[node]!;
    loop.crash(this.scorer.slot);
    this.#prepare(node, loop, this.scorer.slot);
  }

  /** Asks for the next action straight away, so that a slot fetches each node from memory once. */
  #prepare(node: number, loop: SlotLoop, slot: number): void {
    this.#beeping[node] = loop.beeps(slot) ? 1 : 0;
    const { kind, changed } = loop;
    this.#endsOnBeep[node] = kind === KINDS.listenUpTo ? 1 : 0;
    // Waking and crashing happen in `beeps`, and the referee must see them when that slot ends.
    const dueSlot = changed ? slot : loop.dueSlot;
    this.#dueSlots[node] = dueSlot;
    this.#listensFrom[node] = kind >= KINDS.listenAfter ? dueSlot : slot;
    this.#deferrals[node] = changed || kind !== KINDS.awaitSilence ? 0 : loop.deferralSlots;
  }
}
