import { waitUntil } from '../../clock/clock.ts';
import { endOf, endOfSlot, startOf } from '../../clock/timetable.ts';
import type { Device, RoomNode } from '../devices/device.ts';
import { nodesOf } from '../devices/device.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import type { Survey } from '../survey/survey.ts';
import { CallPolicy } from './call-policy.ts';
import type { FailedLinks } from './failed-links.ts';
import { Latecomers } from './latecomers.ts';
import { MoveWatch } from './move-watch.ts';
import type { Pacer } from './pacer.ts';
import type { RunContext } from './scheduler.ts';
import { ShortCalls } from './short-calls.ts';
import type { Tuning } from './tuning.ts';

/**
 * Only about four chirps fit between two slots. Once more latecomers wait than two calls can take, each slot
 * gets more quiet, until the last of them has been called.
 */
const LONG_QUEUE = { latecomers: 16, extraQuietMs: 700 };

/** What the scheduler shares with it, and does for it. */
interface Parts {
  survey: Survey;
  tuning: Tuning;
  pacer: Pacer;
  failedLinks: FailedLinks;
  followsSeats: boolean;
  announce(entries: readonly RosterEntry[], fromSlot: number): void;
  slotMsOf(node: RoomNode): number;
  refitSlot(): void;
  showPhase(): void;
}

/** Lets latecomers into a run by sound, and draws its links anew as phones go and move. */
export class Intake {
  readonly latecomers: Latecomers;
  /** The run stands still for a roll call, or for more lanes. */
  held = false;
  readonly #context: RunContext;
  readonly #parts: Parts;
  readonly #survey: Survey;
  readonly #tuning: Tuning;
  readonly #pacer: Pacer;
  readonly #policy: CallPolicy;
  readonly #shortCalls: ShortCalls;
  /** A player has gone or moved, or a link has failed, since the links were drawn. */
  #linksOutdated = false;
  /** A player has gone during the first election, and its neighbours have yet to take others. */
  #replacementsDue = false;
  #seatingVersion = 0;
  /** The run is held for more lanes at once, if the latecomers need them. */
  #hostLetsIn = false;
  #stopped = false;

  constructor(context: RunContext, parts: Parts) {
    const { clock, roster } = context;
    const { survey, tuning, pacer, failedLinks, followsSeats } = parts;
    const policy = new CallPolicy(clock);
    const moves = new MoveWatch(tuning);
    const latecomers = new Latecomers(context, survey, policy);
    this.latecomers = latecomers;
    this.#context = context;
    this.#parts = parts;
    this.#survey = survey;
    this.#tuning = tuning;
    this.#pacer = pacer;
    this.#policy = policy;
    this.#shortCalls = new ShortCalls({
      roster,
      survey,
      latecomers,
      policy,
      moves,
      failedLinks,
    });
    roster.recorder.on('news', (record) => {
      if (record.type !== 'slot') return;
      policy.noteSlot(record);
      if (this.#replacementsDue && !policy.isInFirstElection) {
        this.#replacementsDue = false;
        this.outdateLinks();
      }
      moves.noteSlot(record);
      if (followsSeats && failedLinks.noteSlot(record)) this.outdateLinks();
    });
    roster.on('ended', ({ index, crashed }) => {
      failedLinks.forget(index);
      if (crashed) return;
      this.#replacementsDue ||= policy.isInFirstElection;
      this.outdateLinks();
    });
  }

  /** A short call is under way. It was planned for the slots as they are. */
  get calling(): boolean {
    return this.#shortCalls.underWay;
  }

  stop(): void {
    this.#stopped = true;
    this.#survey.callOffShortCall();
  }

  outdateLinks(): void {
    this.#linksOutdated = true;
  }

  /** Holds the run for a roll call, and lets the latecomers in. */
  callRoll(): void {
    if (!this.held) this.#hold({ measure: true }).catch(this.#context.fail);
  }

  /** Has the latecomers measured, without waiting for a stable run. */
  letIn(): void {
    this.#shortCalls.letIn();
    this.#hostLetsIn = this.latecomers.count > 0;
  }

  markMoved({ node }: RosterEntry): void {
    this.#shortCalls.markMoved(node);
  }

  retune(fromSlot: number): RosterEntry[] {
    this.#linksOutdated = false;
    this.#seatingVersion = this.#survey.seating.version;
    return this.#tuning.retune(fromSlot, this.#policy.isInFirstElection);
  }

  /** Takes the next step for those who wait, and for links that are outdated. Call it often. */
  admit(): void {
    const { roster } = this.#context;
    if (this.latecomers.review()) this.#parts.showPhase();
    if (this.latecomers.count === 0) this.#hostLetsIn = false;
    if (this.#pacer.holding || this.#stopped) return;

    // Nobody else's tones or times change for these, so the run need not stand still.
    const hasLane = (_: RoomNode, index: number) => this.#tuning.hasLane(index);
    const entering = this.latecomers.measured(hasLane);
    const fitting = this.latecomers.measured(
      (node, index) => hasLane(node, index) && this.#parts.slotMsOf(node) <= this.#nextSlotMs,
    );
    const relinks = this.#parts.followsSeats && roster.takesLatecomerAt(0);
    const seatsChanged = this.#seatingVersion !== this.#survey.seating.version;
    if (fitting.length > 0 || (relinks && (this.#linksOutdated || seatsChanged))) {
      this.#enrol(fitting);
    } else if (entering.some((node) => this.#parts.slotMsOf(node) > this.#pacer.wanted.slotMs)) {
      this.#parts.refitSlot();
    } else if (!this.held && !this.#shortCalls.underWay) {
      this.#callOrHold({
        relinks,
        lacksLanes: this.latecomers.measured().length > entering.length,
      });
    }
  }

  /** The length of the first slot that a node could still enter. */
  get #nextSlotMs(): number {
    const { timetable, firstChangeableSlot: slot, pace, proposing } = this.#pacer.keeper;
    const [startMs, endMs] = [startOf(timetable, slot), endOfSlot(timetable, slot)];
    if (startMs !== undefined) return Math.round(endMs! - startMs);
    return proposing ? 0 : pace.slotMs;
  }

  /** A run is held only for more lanes, or if too few would be left to measure the others by. */
  #callOrHold({ relinks, lacksLanes }: { relinks: boolean; lacksLanes: boolean }): void {
    const { roster, fail } = this.#context;
    const { paused } = this.#pacer;
    const nobodyPlays = roster.players.length === 0;
    const state = { paused, relinks, nobodyPlays };
    const queued = this.#shortCalls.queue(state).length;
    if (queued === 0) this.#pacer.extraQuietMs = 0;

    const due = this.#shortCalls.due(state);
    const mayHold = this.#hostLetsIn || (!paused && (nobodyPlays || this.#policy.allowsHold));
    if (due.length > 0 && this.#shortCalls.leavesAnchors(due)) {
      if (queued > LONG_QUEUE.latecomers) this.#pacer.extraQuietMs = LONG_QUEUE.extraQuietMs;
      if (this.#pacer.hasSteadySlots) this.#callBriefly(due).catch(fail);
    } else if (this.#someoneIsStalled()) return;
    else if (due.length > 0) this.#hold({ measure: true, heldFor: due }).catch(fail);
    else if (lacksLanes && mayHold) this.#hold({ measure: false }).catch(fail);
  }

  async #callBriefly(nodes: readonly Device[]): Promise<void> {
    const slots = () => ({
      timetable: this.#pacer.keeper.timetable,
      plan: this.#tuning.plan,
    });
    await this.#shortCalls.call(nodes, slots);
    if (this.#stopped || this.#pacer.holding) return;
    this.#dropTheUnlinked();
    this.latecomers.review();
    this.#retuneAndAnnounce([], this.#pacer.keeper.firstChangeableSlot);
  }

  /** It would not learn of a hold, and would beep on through the roll call. */
  #someoneIsStalled(): boolean {
    const { clock, roster } = this.#context;
    return roster.players.some(
      ({ node }) => node.device.outOfTouch && !node.device.isOverdue(clock.nowMs()),
    );
  }

  /** An algorithm that takes no latecomers keeps its links, and so its nodes. */
  #dropTheUnlinked(): void {
    const { roster, admission } = this.#context;
    if (!roster.takesLatecomerAt(0)) return;
    for (const entry of roster.players) if (admission.lacksLinks(entry.node)) roster.end(entry);
  }

  #enrol(nodes: readonly RoomNode[]): void {
    const fromSlot = this.#pacer.keeper.firstChangeableSlot;
    const entered = this.latecomers.enrol(nodes, fromSlot);
    if (this.#pacer.holding) this.#tuning.widen(this.#context.roster.entries.length);
    this.#retuneAndAnnounce(entered, fromSlot);
  }

  #retuneAndAnnounce(entered: readonly RosterEntry[], fromSlot: number): void {
    this.#parts.announce([...new Set([...entered, ...this.retune(fromSlot)])], fromSlot);
    this.#parts.refitSlot();
  }

  /** No slots are played during a hold, so no algorithm hears the sounds of its roll call. */
  async #hold({ measure, heldFor = [] }: { measure: boolean; heldFor?: Device[] }): Promise<void> {
    const { clock, roster, endSlot } = this.#context;
    const pacer = this.#pacer;
    this.held = true;
    pacer.holding = true;
    pacer.impose();
    const lastSlot = endOf(pacer.keeper.timetable).slot;
    await waitUntil(clock, () => this.#stopped || roster.openSlot >= lastSlot);
    if (this.#stopped || lastSlot >= endSlot) return;
    if (measure && nodesOf(this.#survey.lobby.soundDevices).length > 0) await this.#survey.call();
    if (this.#stopped) return;
    if (measure) this.#shortCalls.noteCalled(heldFor, new Set(this.#survey.measured));
    this.#policy.noteHold();
    this.#dropTheUnlinked();
    this.latecomers.review();
    const entering = this.latecomers.measured();
    this.#enrol(entering);
    pacer.holding = false;
    await waitUntil(clock, () => this.#stopped || pacer.settled);
    this.held = false;
    this.#parts.showPhase();
  }
}
