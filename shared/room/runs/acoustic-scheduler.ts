import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { sleep } from '../../clock/clock.ts';
import { endOfSlot, gapsMs, startsAt } from '../../clock/timetable.ts';
import { SILENT_AFTER_MS } from '../../limits.ts';
import { lastOf } from '../../lists.ts';
import type { Assignment, NodeMessage } from '../../protocol/node-events.ts';
import { type Device, devicesOf, nodesOf, type RoomNode } from '../devices/device.ts';
import { relinks, takesStrangers } from '../intake/graph-choice.ts';
import type { Standing } from '../intake/next-step.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import type { TestedLinks } from '../survey/links/neighbours.ts';
import { HEADROOM_MS } from '../survey/links/slot-length.ts';
import type { Survey } from '../survey/survey.ts';
import { Calls } from './calls.ts';
import type { Overlay } from './overlay.ts';
import { Pacer } from './pacer.ts';
import type { RunContext, Scheduler } from './scheduler.ts';
import { Tuning } from './tuning.ts';

/** How long after its end a slot waits for a report, before the dashboard is shown it without. */
const GRACE_MS = 1000;
/** A phone decides to fall silent as a slot begins, and that slot's sound is then still to come. */
const SURELY_SILENT_AFTER_MS = SILENT_AFTER_MS + 3000;
/** Arrivals and departures are taken together this often, since each costs the recording a graph. */
const ADMITS_EVERY_MS = 250;
const TICK_MS = 20;

interface Setting {
  survey: Survey;
  /** Those who are there from the start. */
  nodes: readonly RoomNode[];
  overlay?: Overlay<TestedLinks>;
  request: RunRequest;
}

/** Over sound the server only publishes a timetable. What a node hears never passes through here. */
export class AcousticScheduler implements Scheduler {
  readonly calls: Calls;
  readonly #context: RunContext;
  readonly #survey: Survey;
  readonly #tuning: Tuning;
  readonly #pacer: Pacer;
  #nextAdmissionMs = 0;
  #stopped = false;

  /** Throws an InputError if the nodes cannot keep to `slotMs`. */
  constructor(context: RunContext, { survey, nodes, overlay, request }: Setting) {
    const { clock, roster, endSlot } = context;
    this.#context = context;
    this.#survey = survey;
    this.#tuning = new Tuning(roster, survey, {
      nodeCount: nodes.length,
      overlay,
      takesStrangers: takesStrangers(request),
    });
    this.#pacer = new Pacer(clock, roster, endSlot, (fromSlot) => {
      this.#announce(roster.players, fromSlot);
      this.#showPhase();
    });
    this.calls = new Calls(context, {
      survey,
      tuning: this.#tuning,
      pacer: this.#pacer,
      relinks: relinks(request, roster),
      widen: () => this.#widen(),
      onActivity: () => this.#showPhase(),
    });
    this.#fitSlot(devicesOf(nodes));
    if (request.slotMs) this.#pacer.want(request.slotMs);
    // The node may sound until it knows that its life has ended, in slots that it will never report.
    roster.on('ended', (entry) => entry.unconfirmed.add(entry.unreportedSlot));
  }

  get slotMs(): number {
    return this.#pacer.wanted.slotMs;
  }

  get firstChangeableSlot(): number {
    return this.#pacer.keeper.firstChangeableSlot;
  }

  get times() {
    const { startMs, timetable } = this.#pacer.keeper;
    return { startMs, heldMs: gapsMs(timetable) };
  }

  /** An algorithm that cannot repair a bad start waits until every phone has confirmed it. */
  begin(): void {
    this.#tuning.retune(0, true, []);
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
    this.calls.stop();
  }

  allow(slots: number): void {
    // A short call that was made in a pause has left no room for beeps.
    if (this.#pacer.paused && slots > 0) this.#survey.callOffShortCall();
    this.#pacer.allow(slots);
  }

  pace(slotMs: number): void {
    this.#changeSlot(() => this.#pacer.changePace(slotMs));
  }

  relink(entered: readonly RosterEntry[], fromSlot: number, electing: boolean): void {
    for (const { node } of entered) this.calls.startAfresh(node.device);
    const retuned = this.#tuning.retune(fromSlot, electing, this.calls.linkWatch.failed);
    this.#announce([...new Set([...entered, ...retuned])], fromSlot);
  }

  /** Has the latecomers measured and let in, without waiting for a stable run. */
  invite(): void {
    for (const { device, place, linkTrouble } of this.#context.intake().review()) {
      if (place === 'open' && !linkTrouble) this.calls.startAfresh(device, 'invited');
    }
  }

  markMoved({ node: { device } }: RosterEntry): void {
    this.#survey.seating.release(device);
    this.calls.startAfresh(device, 'moved');
  }

  /** A node that was out of touch during a pause has played slots that are yet to come. */
  isOnTime({ reports, startMs }: NodeMessage<'reports'>): boolean {
    const slot = lastOf(reports)?.slot;
    if (slot === undefined) return true;
    const { firstChangeableSlot, timetable } = this.#pacer.keeper;
    return slot < firstChangeableSlot && (!startMs || startsAt(timetable, slot, startMs));
  }

  /** The slot follows the nodes' latency, up to the longest that the host accepts. */
  reported({ node }: RosterEntry, { turnAroundMs }: NodeMessage<'reports'>): void {
    if (turnAroundMs !== undefined && this.#survey.retime(node.device, turnAroundMs)) this.#admit();
  }

  confirmed({ unconfirmed }: RosterEntry, revision: number): void {
    unconfirmed.confirm(revision, this.#pacer.keeper.firstUncommittedSlot);
  }

  nodeLeft(): void {
    this.#refitSlot(this.#context.intake().review());
  }

  acousticAssignment(entry: RosterEntry): Assignment['acoustic'] {
    return { tunings: this.#tuning.settingsOf(entry), timetable: this.#pacer.keeper.timetable };
  }

  #announce(entries: readonly RosterEntry[], fromSlot?: number): void {
    for (const entry of entries) {
      entry.unconfirmed.add(fromSlot);
      this.#context.brief(entry.node);
    }
  }

  #showPhase(): void {
    const { activity } = this.calls.facts;
    this.#context.update({
      slotMs: this.slotMs,
      held: activity === 'held' || activity === 'resuming',
    });
  }

  /** Every player must learn of new tones before the next slot, so the next step is taken at once. */
  #widen(): void {
    const { roster, intake } = this.#context;
    const waiting = intake()
      .review()
      .filter(({ status }) => status.is === 'measured');
    const indices = roster.indicesFor(nodesOf(waiting.map(({ device }) => device))).values();
    this.#tuning.widen(Math.max(roster.entries.length - 1, ...indices) + 1);
    this.#admit();
  }

  #fitSlot(devices: readonly Device[]): void {
    if (devices.length === 0) return;
    const neededMs = Math.max(...devices.map((device) => this.#tuning.slotMsOf(device)));
    // The slots must not move under a short call. A change that the headroom covers waits for its end.
    if (this.calls.facts.activity === 'calling' && neededMs <= this.slotMs + HEADROOM_MS) return;
    this.#changeSlot(() => {
      this.#pacer.shortestMs = neededMs;
    });
  }

  /** The chirps of a short call would fall among the beeps, so it is called off, and made again later. */
  #changeSlot(change: () => void): void {
    const beforeMs = this.slotMs;
    change();
    if (this.slotMs === beforeMs) return;
    this.#survey.callOffShortCall();
    this.#showPhase();
  }

  /** The slot follows the slowest device that plays, is between two lives, or is about to enter. */
  #refitSlot(standings: readonly Standing[]): void {
    const hasEntry = ({ nodes }: Device) =>
      nodes.some((node) => this.#context.roster.entryOf(node));
    const counting = standings.filter(
      ({ device, status, tooSlow }) => status.is === 'measured' || (hasEntry(device) && !tooSlow),
    );
    this.#fitSlot(counting.map(({ device }) => device));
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
    this.#nextAdmissionMs = this.#context.clock.nowMs() + ADMITS_EVERY_MS;
    this.#giveUpOnTheSilent();
    this.#refitSlot(this.#context.intake().step());
  }

  /** A phone that has been out of touch for this long has stopped by itself. */
  #giveUpOnTheSilent(): void {
    const { clock, roster } = this.#context;
    for (const entry of roster.entries) {
      if (clock.nowMs() - entry.node.device.heardFromMs < SURELY_SILENT_AFTER_MS) continue;
      roster.end(entry);
      this.confirmed(entry, Infinity);
    }
  }
}
