import { slotMsFor } from '../../calibration/tuning/slot-length.ts';
import { sleep, waitUntil } from '../../clock/clock.ts';
import { endOf, endOfSlot, gapsMs, startOf, startsAt } from '../../clock/timetable.ts';
import { SILENT_AFTER_MS } from '../../limits.ts';
import { lastOf } from '../../lists.ts';
import type { Assignment, LeftOut, NodeMessage } from '../../protocol/node-events.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { CallPolicy } from './call-policy.ts';
import { Latecomers } from './latecomers.ts';
import { MoveWatch } from './move-watch.ts';
import type { Overlay } from './overlay.ts';
import { Pacer } from './pacer.ts';
import type { RosterEntry } from './roster-entry.ts';
import type { RunContext, Scheduler } from './scheduler.ts';
import { ShortCalls } from './short-calls.ts';
import { Tuning } from './tuning.ts';

/** How long after its end a slot waits for a report, before the dashboard is shown it without. */
const GRACE_MS = 1000;
/** A phone decides to fall silent as a slot begins, and that slot's sound is then still to come. */
const SURELY_SILENT_AFTER_MS = SILENT_AFTER_MS + 3000;
/** Arrivals and departures are taken together this often, since each costs the recording a graph. */
const ADMITS_EVERY_MS = 250;
const TICK_MS = 20;

interface Setting {
  calibrator: Calibrator;
  /** Those who are there from the start. */
  nodes: readonly RoomNode[];
  overlay?: Overlay;
  /** The graph is drawn from the seats, and so changes as phones go and move. */
  followsSeats: boolean;
  slotMs?: number;
}

/** Over sound the server only publishes a timetable. What a node hears never passes through here. */
export class AcousticScheduler implements Scheduler {
  readonly #context: RunContext;
  readonly #calibrator: Calibrator;
  readonly #tuning: Tuning;
  readonly #pacer: Pacer;
  readonly #latecomers: Latecomers;
  readonly #policy: CallPolicy;
  readonly #shortCalls: ShortCalls;
  readonly #followsSeats: boolean;
  /** A player has gone or moved since the links were drawn. */
  #linksOutdated = false;
  #seatingVersion = 0;
  #nextAdmissionMs = 0;
  /** The run is held for more lanes at once, if the latecomers need them. */
  #hostLetsIn = false;
  #held = false;
  #stopped = false;

  /** Throws an InputError if the nodes cannot keep to `slotMs`. */
  constructor(context: RunContext, { calibrator, nodes, overlay, followsSeats, slotMs }: Setting) {
    const { clock, roster, endSlot } = context;
    this.#context = context;
    this.#calibrator = calibrator;
    this.#followsSeats = followsSeats;
    const start = { nodeCount: nodes.length, overlay, takesStrangers: followsSeats };
    this.#tuning = new Tuning(roster, calibrator, start);
    const policy = new CallPolicy(clock);
    const moves = new MoveWatch(this.#tuning);
    const latecomers = new Latecomers(context, calibrator, policy);
    this.#policy = policy;
    this.#latecomers = latecomers;
    this.#shortCalls = new ShortCalls({ roster, calibrator, latecomers, policy, moves });
    roster.recorder.on('news', (record) => {
      if (record.type !== 'slot') return;
      policy.noteSlot(record);
      moves.noteSlot(record);
    });
    this.#pacer = new Pacer(clock, roster, endSlot, (fromSlot) => {
      this.#announce(roster.players, fromSlot);
      this.#showPhase();
    });
    this.#fitSlot(nodes);
    if (slotMs) this.#pacer.want(slotMs);
    roster.on('ended', (entry) => this.#lifeEnded(entry));
  }

  get slotMs(): number {
    return this.#pacer.wanted.slotMs;
  }

  get times() {
    const { startMs, timetable } = this.#pacer.keeper;
    return { startMs, heldMs: gapsMs(timetable) };
  }

  /** An algorithm that cannot repair a bad start waits until every phone has confirmed it. */
  begin(): void {
    this.#retune(0);
    if (this.#context.roster.setting.algorithm.selfStabilizing) this.#pacer.impose();
    else this.#announce(this.#context.roster.players);
  }

  async play(): Promise<void> {
    const { clock, roster, endSlot } = this.#context;
    while (!this.#stopped && roster.recorder.recordedSlots < endSlot) {
      this.#endSlots();
      if (clock.nowMs() >= this.#nextAdmissionMs) this.#admit();
      if (!this.#stopped) this.#pacer.update();
      await sleep(clock, TICK_MS);
    }
  }

  stop(): void {
    this.#stopped = true;
    this.#calibrator.callOffShortCall();
  }

  allow(slots: number): void {
    this.#pacer.allow(slots);
  }

  pace(slotMs: number): void {
    this.#pacer.changePace(slotMs);
  }

  /** Holds the run for a roll call, and lets the latecomers in. */
  callRoll(): void {
    if (!this.#held) this.#hold({ measure: true }).catch(this.#context.fail);
  }

  /** Has the latecomers measured, without waiting for a stable run. */
  letIn(): void {
    this.#shortCalls.letIn();
    this.#hostLetsIn = this.#latecomers.count > 0;
  }

  markMoved({ node }: RosterEntry): void {
    this.#shortCalls.markMoved(node);
  }

  /** A node that was out of touch during a pause has played slots that are yet to come. */
  isOnTime({ reports, startMs }: NodeMessage<'reports'>): boolean {
    const slot = lastOf(reports)?.slot;
    if (slot === undefined) return true;
    const { firstChangeableSlot, timetable } = this.#pacer.keeper;
    return slot < firstChangeableSlot && (!startMs || startsAt(timetable, slot, startMs));
  }

  /** The slot follows the nodes' latency, up to the longest that the host accepts. */
  reported(entry: RosterEntry, { turnAroundMs }: NodeMessage<'reports'>): void {
    const { roster, admission } = this.#context;
    if (turnAroundMs === undefined || !this.#calibrator.retime(entry.node, turnAroundMs)) return;
    if (admission.tooSlow(roster.setting).has(entry.node)) roster.end(entry);
    this.#refitSlot();
  }

  confirmed({ unconfirmed }: RosterEntry, revision: number): void {
    unconfirmed.confirm(revision, this.#pacer.keeper.firstUncommittedSlot);
  }

  nodeLeft(): void {
    this.#linksOutdated = true;
    this.#refitSlot();
  }

  acousticAssignment(entry: RosterEntry): Assignment['acoustic'] {
    return { tunings: this.#tuning.settingsOf(entry), timetable: this.#pacer.keeper.timetable };
  }

  whyLeftOut(node: RoomNode): LeftOut | undefined {
    return this.#latecomers.reasonFor(node);
  }

  /** The node may sound until it knows of this, in slots that it will never report. */
  #lifeEnded(entry: RosterEntry): void {
    entry.unconfirmed.add(entry.unreportedSlot);
    if (!entry.crashed) this.#linksOutdated = true;
  }

  #announce(entries: readonly RosterEntry[], fromSlot?: number): void {
    for (const entry of entries) {
      entry.unconfirmed.add(fromSlot);
      this.#context.brief(entry.node);
    }
  }

  #showPhase(): void {
    this.#context.update({
      slotMs: this.slotMs,
      held: this.#held,
      latecomers: this.#latecomers.count,
    });
  }

  #slotMsOf(node: RoomNode): number {
    return slotMsFor(this.#tuning.plan, this.#calibrator.deviceOf(node)?.turnAroundMs ?? 0);
  }

  #fitSlot(nodes: readonly RoomNode[]): void {
    if (nodes.length === 0) return;
    this.#pacer.shortestMs = Math.max(...nodes.map((node) => this.#slotMsOf(node)));
  }

  /** The slot follows the slowest node that plays, is between two lives, or is about to enter. */
  #refitSlot(): void {
    const { roster, admission } = this.#context;
    const slow = admission.tooSlow(roster.setting);
    const counts = ({ plan, vacated, node }: RosterEntry) => plan || (!vacated && !slow.has(node));
    this.#fitSlot([
      ...roster.entries.filter(counts).map(({ node }) => node),
      ...this.#latecomers.measured(),
    ]);
    this.#showPhase();
  }

  #retune(fromSlot: number): RosterEntry[] {
    this.#linksOutdated = false;
    this.#seatingVersion = this.#calibrator.seating.version;
    return this.#tuning.retune(fromSlot);
  }

  #endSlots(): void {
    const { clock, roster } = this.#context;
    const { timetable, startMs } = this.#pacer.keeper;
    roster.recorder.catchUp();
    while (!this.#stopped) {
      const slot = roster.openSlot;
      const endMs = endOfSlot(timetable, slot) ?? Infinity;
      const overMs = clock.nowMs() - endMs;
      if (overMs < 0) return;
      if (overMs < GRACE_MS && roster.entries.some((entry) => entry.owes(slot))) return;
      roster.recorder.endSlot(endMs - startMs);
    }
  }

  #admit(): void {
    const { clock, roster } = this.#context;
    this.#nextAdmissionMs = clock.nowMs() + ADMITS_EVERY_MS;
    this.#giveUpOnTheSilent();
    if (this.#latecomers.review()) this.#showPhase();
    if (this.#latecomers.count === 0) this.#hostLetsIn = false;
    if (this.#pacer.holding || this.#stopped) return;

    // Nobody else's tones or times change for these, so the run need not stand still.
    const hasLane = (_: RoomNode, index: number) => this.#tuning.hasLane(index);
    const entering = this.#latecomers.measured(hasLane);
    const fitting = this.#latecomers.measured(
      (node, index) => hasLane(node, index) && this.#slotMsOf(node) <= this.#nextSlotMs,
    );
    const relinks = this.#followsSeats && roster.takesLatecomerAt(0);
    const seatsChanged = this.#seatingVersion !== this.#calibrator.seating.version;
    if (fitting.length > 0 || (relinks && (this.#linksOutdated || seatsChanged))) {
      this.#enrol(fitting);
    } else if (entering.some((node) => this.#slotMsOf(node) > this.slotMs)) {
      this.#refitSlot();
    } else if (!this.#held && !this.#shortCalls.underWay) {
      this.#callOrHold({
        relinks,
        lacksLanes: this.#latecomers.measured().length > entering.length,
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
    const due = this.#shortCalls.due({ paused, relinks, nobodyPlays });
    const mayHold = this.#hostLetsIn || (!paused && (nobodyPlays || this.#policy.allowsHold));
    if (due.length > 0 && this.#shortCalls.leavesAnchors(due)) this.#callBriefly(due).catch(fail);
    else if (this.#someoneIsStalled()) return;
    else if (due.length > 0) this.#hold({ measure: true, heldFor: due }).catch(fail);
    else if (lacksLanes && mayHold) this.#hold({ measure: false }).catch(fail);
  }

  async #callBriefly(nodes: readonly RoomNode[]): Promise<void> {
    const slots = () => ({
      timetable: this.#pacer.keeper.timetable,
      plan: this.#tuning.plan,
    });
    await this.#shortCalls.call(nodes, slots);
    if (this.#stopped || this.#pacer.holding) return;
    this.#dropTheUnlinked();
    this.#latecomers.review();
    this.#retuneAndAnnounce([], this.#pacer.keeper.firstChangeableSlot);
  }

  /** It would not learn of a hold, and would beep on through the roll call. */
  #someoneIsStalled(): boolean {
    const { clock, roster } = this.#context;
    return roster.players.some(({ node }) => node.outOfTouch && !node.isOverdue(clock.nowMs()));
  }

  /** A phone that has been out of touch for this long has stopped by itself. */
  #giveUpOnTheSilent(): void {
    const { clock, roster } = this.#context;
    for (const entry of roster.entries) {
      if (clock.nowMs() - entry.node.heardFromMs < SURELY_SILENT_AFTER_MS) continue;
      roster.end(entry);
      this.confirmed(entry, Infinity);
    }
  }

  /** An algorithm that takes no latecomers keeps its links, and so its nodes. */
  #dropTheUnlinked(): void {
    const { roster, admission } = this.#context;
    if (!roster.takesLatecomerAt(0)) return;
    for (const entry of roster.players) if (admission.lacksLinks(entry.node)) roster.end(entry);
  }

  #enrol(nodes: readonly RoomNode[]): void {
    const fromSlot = this.#pacer.keeper.firstChangeableSlot;
    const entered = this.#latecomers.enrol(nodes, fromSlot);
    if (this.#pacer.holding) this.#tuning.widen(this.#context.roster.entries.length);
    this.#retuneAndAnnounce(entered, fromSlot);
  }

  #retuneAndAnnounce(entered: readonly RosterEntry[], fromSlot: number): void {
    this.#announce([...new Set([...entered, ...this.#retune(fromSlot)])], fromSlot);
    this.#refitSlot();
  }

  /** No slots are played during a hold, so no algorithm hears the sounds of its roll call. */
  async #hold({
    measure,
    heldFor = [],
  }: {
    measure: boolean;
    heldFor?: RoomNode[];
  }): Promise<void> {
    const { clock, roster, endSlot } = this.#context;
    const pacer = this.#pacer;
    this.#held = true;
    pacer.holding = true;
    pacer.impose();
    const lastSlot = endOf(pacer.keeper.timetable).slot;
    await waitUntil(clock, () => this.#stopped || roster.openSlot >= lastSlot);
    if (this.#stopped || lastSlot >= endSlot) return;
    if (measure && this.#calibrator.lobby.soundNodes.length > 0) await this.#calibrator.call();
    if (this.#stopped) return;
    if (measure) this.#shortCalls.noteCalled(heldFor, new Set(this.#calibrator.measuredNodes));
    this.#policy.noteHold();
    this.#dropTheUnlinked();
    this.#latecomers.review();
    const entering = this.#latecomers.measured();
    this.#enrol(entering);
    pacer.holding = false;
    await waitUntil(clock, () => this.#stopped || pacer.settled);
    this.#held = false;
    this.#showPhase();
  }
}
