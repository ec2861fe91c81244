import { KINDS } from './action.ts';
import type { Algorithm, Slots } from './algorithm.ts';
import { GrantedContext } from './granted-context.ts';
import type { NodePlan } from './plan.ts';
import type { NodeState } from './state.ts';

/** Stands in for infinity, since V8 keeps small integers unboxed. Four years of 120 ms slots. */
const NEVER = 2 ** 30 - 1;

/**
 * Drives one node's algorithm, on a phone, in the simulator and in replay.
 * Call `beeps` and then `finish` for every slot from `plan.firstSlot` on.
 */
export class SlotLoop {
  state: NodeState = 'asleep';

  #kind: number;
  /** Where the current action ends. Sleep is an endless listen, which a beep may cut short. */
  #lastSlot = NEVER;
  #actionSlots = 0;
  #heard = false;
  #slot = 0;
  /** No waking or crashing is due before this slot. */
  #nextEventSlot = 0;
  readonly #repeat: number;
  /** Beeps less silences, over the repeats of this slot so far. */
  #votes = 0;
  #life: Slots | undefined;
  #node: GrantedContext | undefined;
  #wakeSlot: number;
  readonly #senderDetection: boolean;
  readonly #plan: NodePlan;
  readonly #algorithm: Algorithm;

  constructor(plan: NodePlan, algorithm: Algorithm) {
    this.#plan = plan;
    this.#algorithm = algorithm;
    this.#repeat = plan.repeat;
    this.#senderDetection = plan.grants.senderDetection;
    this.#wakeSlot = plan.wakeSlot ?? NEVER;
    this.#kind = plan.grants.wakeOnBeep ? KINDS.listenUpTo : KINDS.listenFor;
  }

  beeps(slot: number): boolean {
    this.#slot = slot;
    if (slot >= this.#nextEventSlot) this.#applyEvents(slot);
    return this.#kind === KINDS.beep;
  }

  /** Takes the raw channel. Null is a slot that the node could not listen to. */
  finish(heard: boolean | null): void {
    this.finishThrough(this.#slot, heard);
  }

  /**
   * The simulator's short cut through a long listen. After `beeps`, it may leave the loop alone
   * until this slot, or in a `listenUpTo` until a beep, and then call `finishThrough`.
   */
  get dueSlot(): number {
    return this.#repeat > 1 ? this.#slot : Math.min(this.#lastSlot, this.#nextEventSlot - 1);
  }

  /** If not 0, a beep in `dueSlot` only puts it off by this much, and the loop need not be told. */
  get deferralSlots(): number {
    const undisturbed = this.#repeat === 1 && this.#nextEventSlot === NEVER;
    return this.#kind === KINDS.awaitSilence && undisturbed ? this.#actionSlots : 0;
  }

  /** The kind of the current action, from `KINDS`. */
  get kind(): number {
    return this.#kind;
  }

  /** Finishes every slot up to this one, given whether one that counts held a beep. */
  finishThrough(slot: number, heard: boolean | null): void {
    if (this.#repeat > 1) {
      if (heard !== null) this.#votes += heard ? 1 : -1;
      if ((slot + 1) % this.#repeat !== 0) return;
      heard = this.#votes === 0 ? null : this.#votes > 0;
      this.#votes = 0;
    }
    // Silence is what promotes a node, and a beep what unseats a member. A guess must do neither.
    heard ??= this.#plan.unheard !== undefined && this.state !== 'mis';
    const kind = this.#kind;
    if (kind >= KINDS.listenAfter) this.#heard = false;
    if (heard === true && (kind !== KINDS.beep || this.#senderDetection)) {
      this.#heard = true;
      if (kind === KINDS.listenUpTo) this.#lastSlot = slot;
    }
    if (slot < this.#lastSlot) return;
    if (kind === KINDS.awaitSilence && this.#heard) this.#lastSlot += this.#actionSlots;
    else if (this.#life) this.#resume(this.#life, slot + 1);
    else this.wake();
  }

  /** Makes a sleeper start with its next slot. */
  wake(): void {
    if (this.state !== 'asleep') return;
    this.#wakeSlot = 0;
    this.#nextEventSlot = 0;
  }

  #applyEvents(slot: number): void {
    const crashSlot = this.#plan.crashSlot ?? NEVER;
    if (slot >= crashSlot) {
      this.#halt();
      this.state = 'away';
      this.#nextEventSlot = NEVER;
      return;
    }
    if (slot >= this.#wakeSlot && slot % this.#repeat === 0) this.#start(slot);
    this.#nextEventSlot = Math.min(crashSlot, this.#wakeSlot);
  }

  #start(slot: number): void {
    this.#wakeSlot = NEVER;
    this.#node = new GrantedContext(this.#plan);
    this.#life = this.#algorithm.run(this.#node, this.#plan.parameters);
    this.#resume(this.#life, slot);
  }

  #resume(life: Slots, slot: number): void {
    const node = this.#node!;
    node.advanceTo(slot);
    const step = life.next(this.#heard);
    this.state = node.state;
    this.#heard = false;
    if (step.done) {
      this.#halt();
      return;
    }
    this.#kind = step.value.kind;
    this.#actionSlots = step.value.slots * this.#repeat;
    this.#lastSlot = slot + this.#actionSlots - 1;
  }

  #halt(): void {
    this.#life = undefined;
    this.#kind = KINDS.listenFor;
    this.#lastSlot = NEVER;
  }
}
