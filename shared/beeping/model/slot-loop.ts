import { InputError } from '../../input-error.ts';
import { type Action, isAction, KINDS } from './action.ts';
import { ALGORITHM_STATES, type Algorithm, type Slots } from './algorithm.ts';
import { requireAmong } from './check-definition.ts';
import { GrantedContext } from './granted-context.ts';
import type { NodePlan } from './plan.ts';
import { type Output, outputSchema } from './problem.ts';
import { explainFault } from './source.ts';
import type { NodeState } from './state.ts';
import { watchdog } from './watchdog.ts';

/** Stands in for infinity, since V8 keeps small integers unboxed. Four years of 120 ms slots. */
const NEVER = 2 ** 30 - 1;

/**
 * Drives one node's algorithm, on a phone, in the simulator and in replay.
 * Call `beeps` and then `finish` for every slot from `plan.firstSlot` on.
 */
export class SlotLoop {
  state: NodeState = 'asleep';
  output: Output = null;
  /** Set when the state or the output changes. The simulator clears it. */
  changed = true;

  #kind: number;
  /** Where the current action ends. Before it wakes, a node is in an endless listen, which a beep may cut short. */
  #lastSlot = NEVER;
  #actionSlots = 0;
  /** The algorithm's first slot, and the one after its last. */
  #startSlot = NEVER;
  #endSlot = NEVER;
  /** The slots that it slept through or ignored, up to the current round of its action. */
  #idleSlots = 0;
  #heard = false;
  #slot = 0;
  /** No waking or crashing is due before this slot. */
  #nextEventSlot = 0;
  readonly #repeat: number;
  /** Beeps less silences, over the repeats of this slot so far. */
  #votes = 0;
  #life: Slots | undefined;
  /** Looked up once, which is slow where each node's generator comes from its own instance of a file. */
  #next: Slots['next'] | undefined;
  #node: GrantedContext | undefined;
  #wakeSlot: number;
  readonly #plan: NodePlan;
  readonly #algorithm: Algorithm;
  readonly #name: string;

  /** The node's `name` is for errors. */
  constructor(plan: NodePlan, algorithm: Algorithm, name = '') {
    this.#name = name;
    this.#plan = plan;
    this.#algorithm = algorithm;
    this.#repeat = plan.repeat;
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

  /** For an `awaitSilence`. If not 0, a beep in `dueSlot` only puts it off by this much, and the loop need not be told. */
  get deferralSlots(): number {
    const undisturbed = this.#repeat === 1 && this.#nextEventSlot === NEVER;
    return undisturbed ? this.#actionSlots : 0;
  }

  /** It has returned or crashed. */
  get hasEnded(): boolean {
    return this.#life === undefined && this.state !== 'asleep';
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
    if (heard === true && (kind !== KINDS.beep || this.#plan.grants.senderDetection)) {
      this.#heard = true;
      if (kind === KINDS.listenUpTo) this.#lastSlot = slot;
    }
    if (slot < this.#lastSlot) return;
    if (kind >= KINDS.listenAfter) this.#endRound(slot);
    else if (this.#life) this.#resume(slot + 1);
    else this.wake();
  }

  /** Of an action that does not listen to all of its slots. */
  #endRound(slot: number): void {
    this.#idleSlots += this.#idleSlotsOfAction(slot + 1);
    if (this.#kind === KINDS.sleepFor) this.#heard = false;
    if (this.#kind === KINDS.awaitSilence && this.#heard) this.#lastSlot = slot + this.#actionSlots;
    else this.#resume(slot + 1);
  }

  /** In how many of the slots before this one the algorithm has beeped or listened. */
  activeSlotsBefore(slot: number): number {
    const lifeSlots = Math.min(slot, this.#endSlot) - Math.min(slot, this.#startSlot);
    return Math.max(0, lifeSlots - this.#idleSlots - this.#idleSlotsOfAction(slot));
  }

  /** Those that are not counted yet. They span several rounds if the simulator has put this one off. */
  #idleSlotsOfAction(beforeSlot: number): number {
    if (this.#kind < KINDS.listenAfter) return 0;
    const slots = beforeSlot - (this.#lastSlot + 1 - this.#actionSlots);
    if (this.#kind === KINDS.sleepFor) return slots;
    const idlePerRound = this.#actionSlots - this.#repeat;
    const rounds = Math.floor(slots / this.#actionSlots);
    return rounds * idlePerRound + Math.min(idlePerRound, slots % this.#actionSlots);
  }

  /** The place in the algorithm's `steps` of the one that the node is at. */
  get step(): number | undefined {
    const step = this.state === 'away' ? undefined : this.#node?.step;
    if (step === undefined) return undefined;
    const steps = Object.keys(this.#algorithm.steps ?? {});
    try {
      requireAmong(steps, step, `${this.#algorithm.name} takes the step`);
    } catch (error) {
      throw this.#explain(error, this.#slot);
    }
    return steps.indexOf(step);
  }

  /** Ends the life as this slot begins. */
  crash(slot = this.#slot): void {
    this.#idleSlots += this.#idleSlotsOfAction(slot);
    this.#halt(slot);
    this.state = 'away';
    this.output = null;
    this.changed = true;
    this.#nextEventSlot = NEVER;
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
      this.crash();
      return;
    }
    if (slot >= this.#wakeSlot && slot % this.#repeat === 0) this.#start(slot);
    this.#nextEventSlot = Math.min(crashSlot, this.#wakeSlot);
  }

  #start(slot: number): void {
    this.#wakeSlot = NEVER;
    this.#startSlot = slot;
    this.#node = new GrantedContext(this.#plan);
    this.#resume(slot);
  }

  #resume(slot: number): void {
    const node = this.#node!;
    node.advanceTo(slot);
    watchdog.reset();
    try {
      const life = this.#life ?? this.#begin(node);
      const next = this.#next!.call(life, this.#heard);
      this.#heard = false;
      if (node.state !== this.state || node.output !== this.output) this.#takeChanges(node);
      if (next.done) this.#halt(slot);
      else this.#takeAction(next.value, slot);
    } catch (error) {
      throw this.#explain(error, slot);
    }
  }

  #begin(node: GrantedContext): Slots {
    this.#life = this.#algorithm.run(node, this.#plan.parameters);
    this.#next = this.#life?.next;
    if (typeof this.#next === 'function') return this.#life;
    throw new InputError(
      `${this.#algorithm.name} must have a generator, as in "*run(node) { … }".`,
    );
  }

  #takeChanges({ state, output }: GrantedContext): void {
    const { name } = this.#algorithm;
    const yieldLine = watchdog.line;
    watchdog.line = watchdog.setAt.state || yieldLine;
    requireAmong(ALGORITHM_STATES, state, `${name} takes the state`);
    watchdog.line = watchdog.setAt.output || yieldLine;
    if (output !== this.output && !outputSchema.safeParse(output).success) {
      throw new InputError(
        `${name} has the output "${String(output)}". Give a finite number, up to 40 letters, true, false or null.`,
      );
    }
    watchdog.line = yieldLine;
    this.state = state;
    this.output = output;
    this.changed = true;
  }

  #takeAction(action: Action, slot: number): void {
    const { kind, slots } = action ?? {};
    if (!isAction(kind, slots)) {
      throw new InputError(
        `${this.#algorithm.name} yields something that is no action. Yield BEEP, LISTEN, or a call such as listenFor(3).`,
      );
    }
    this.#kind = kind;
    this.#actionSlots = slots * this.#repeat;
    this.#lastSlot = slot + this.#actionSlots - 1;
  }

  /** Without a file, the error's own stack says more. */
  #explain(error: unknown, slot: number): unknown {
    const { source } = this.#algorithm;
    return source ? explainFault(error, source, `At node ${this.#name}, in slot ${slot}`) : error;
  }

  #halt(slot: number): void {
    this.#endSlot = Math.min(this.#endSlot, slot);
    this.#life = undefined;
    this.#kind = KINDS.listenFor;
    this.#lastSlot = NEVER;
  }
}
