import { linksAt, marginsAt } from '../../calibration/tuning/reach.ts';
import {
  type AcousticSettings,
  acousticSettings,
  type RunSound,
} from '../../calibration/tuning/settings.ts';
import { chooseSlot, planFor } from '../../calibration/tuning/slot-length.ts';
import { sleep } from '../../clock/clock.ts';
import { later, type ServerTimeMs } from '../../clock/time.ts';
import {
  COMMIT_AHEAD_MS,
  cut,
  endOf,
  extend,
  slotsStartedBy,
  startOf,
  startsAt,
  type Timetable,
} from '../../clock/timetable.ts';
import { buildGraph, edgesOf, type Graph } from '../../graph/graph.ts';
import { InputError } from '../../input-error.ts';
import { lastOf } from '../../lists.ts';
import type { Assignment, NodeMessage } from '../../protocol/node-events.ts';
import type { RunGraph } from '../../protocol/recording.ts';
import type { MarginsDb } from '../../referee/error-causes.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { asRunGraph } from './chosen-graph.ts';
import type { Overlay } from './overlay.ts';
import type { RosterEntry } from './roster-entry.ts';
import type { RunContext, Scheduler } from './scheduler.ts';

/** How far ahead a change of timetable is announced, so that it reaches every node in time. */
const NOTICE_MS = 700;
/** How long after its end a slot waits for a report. */
const GRACE_MS = 1000;
/** A latecomer's roll call holds the run. The run then gets at least this long before the next. */
const UNDISTURBED_MS = 10_000;
/** Each new life costs every node a brief, and the recording a line. */
const ENROLS_EVERY_MS = 500;
const TICK_MS = 10;

interface Setting {
  calibrator: Calibrator;
  nodes: readonly RoomNode[];
  overlay?: Overlay;
  slotMs?: number;
}

/** Over sound the server only publishes a timetable. What a node hears never passes through here. */
export class AcousticScheduler implements Scheduler {
  slotMs = 0;
  graph = asRunGraph(undefined);
  marginsDb?: MarginsDb;
  readonly #context: RunContext;
  readonly #calibrator: Calibrator;
  readonly #overlay?: Overlay;
  readonly #reach: number;
  readonly #settings = new WeakMap<RoomNode, AcousticSettings>();
  readonly #startMs: ServerTimeMs;
  #sound!: RunSound;
  #timetable: Timetable = [];
  #shortestMs = 0;
  #wantedMs = 0;
  #allowedUntilSlot = Infinity;
  #held = false;
  #nextEnrolMs = 0;
  #nextHoldMs = 0;
  #stopped = false;

  constructor(context: RunContext, { calibrator, nodes, overlay, slotMs }: Setting) {
    this.#context = context;
    this.#startMs = later(this.#context.clock.nowMs(), NOTICE_MS);
    this.#calibrator = calibrator;
    this.#overlay = overlay;
    this.#reach = calibrator.lobby.settings.reach;
    this.#tune(nodes);
    if (slotMs) this.#want(slotMs);
    this.#reschedule();
  }

  async play(): Promise<void> {
    const { roster, endSlot } = this.#context;
    while (!this.#stopped && roster.openSlot < endSlot) {
      this.#closeSlots();
      await this.#admit();
      await sleep(this.#context.clock, TICK_MS);
    }
  }

  stop(): void {
    this.#stopped = true;
  }

  allow(slots: number): void {
    this.#allowedUntilSlot = this.firstChangeableSlot + slots;
    this.#reschedule();
    this.#context.brief();
  }

  /** Asked for less than the devices need, it goes as far as it can, and only then refuses. */
  pace(slotMs: number): void {
    if (slotMs < this.#shortestMs && this.slotMs > this.#shortestMs) this.#wantedMs = 0;
    else this.#want(slotMs);
    this.#reschedule();
    this.#context.brief();
  }

  /** A node that was out of touch during a pause has played slots that are yet to come. */
  isOnTime({ reports, startMs }: NodeMessage<'reports'>): boolean {
    const slot = lastOf(reports)?.slot;
    if (slot === undefined) return true;
    return (
      slot < this.firstChangeableSlot && (!startMs || startsAt(this.#timetable, slot, startMs))
    );
  }

  /** The slot follows the nodes' latency, up to the longest that the host accepts. */
  reported({ node }: RosterEntry, { turnAroundMs }: NodeMessage<'reports'>): void {
    if (turnAroundMs !== undefined && this.#calibrator.retime(node, turnAroundMs)) this.#fitSlot();
  }

  nodeLeft(): void {
    this.#fitSlot();
  }

  acousticAssignment({ node }: RosterEntry): Assignment['acoustic'] {
    return { settings: this.#settings.get(node)!, timetable: this.#timetable };
  }

  get firstChangeableSlot(): number {
    return slotsStartedBy(this.#timetable, this.#committedUntilMs);
  }

  /** A node commits to a slot as soon as the one before is over, if its start is near enough. */
  get #committedUntilMs(): ServerTimeMs {
    return later(this.#context.clock.nowMs(), NOTICE_MS + Math.min(this.slotMs, COMMIT_AHEAD_MS));
  }

  #want(slotMs: number): void {
    if (slotMs < this.#shortestMs) {
      throw new InputError(
        `These devices need slots of at least ${this.#shortestMs} ms. Ask for that, or remove the slowest device.`,
      );
    }
    this.#wantedMs = slotMs;
  }

  /** The slot follows the slowest node that is still in the room. */
  #fitSlot(): void {
    const slow = this.#context.tooSlow();
    for (const entry of this.#context.roster.entries.filter(
      ({ plan, node }) => plan && slow.has(node),
    )) {
      entry.end();
      this.#context.brief(entry.node);
    }
    const nodes = this.#context.roster.entries
      .filter(({ node, vacated }) => !vacated && !slow.has(node) && this.#calibrator.knows(node))
      .map(({ node }) => node);
    if (nodes.length === 0) return;
    const { slotMs } = chooseSlot(this.#calibrator.calibrationOf(nodes), this.#sound);
    if (slotMs === this.#shortestMs) return;
    this.#shortestMs = slotMs;
    this.#reschedule();
    this.#context.brief();
  }

  #reschedule(): void {
    const fromMs = later(this.#context.clock.nowMs(), NOTICE_MS);
    const endSlot = this.#held ? 0 : Math.min(this.#allowedUntilSlot, this.#context.endSlot);
    const committed = cut(this.#timetable, this.#committedUntilMs);
    this.slotMs = Math.max(this.#wantedMs, this.#shortestMs);
    this.#timetable = extend(committed, fromMs, this.slotMs, endSlot);
  }

  /** Derives the graph, the slot length and each node's settings. `nodesInRun` is in order of entry. */
  #tune(nodesInRun: readonly RoomNode[]): void {
    const {
      senderDetection,
      setting: { seed },
    } = this.#context.roster;
    const seats = [...nodesInRun.keys()].filter((seat) =>
      this.#calibrator.knows(nodesInRun[seat]!),
    );
    const nodes = seats.map((seat) => nodesInRun[seat]!);
    const calibration = this.#calibrator.calibrationOf(nodes);
    const graph = this.#overlay?.(nodesInRun);
    const overlay = graph && induced(graph, seats);
    this.#sound = {
      ...this.#calibrator.lobby.sound,
      reach: this.#reach,
      overlay,
      senderDetection,
      seed,
    };
    this.#shortestMs = chooseSlot(calibration, this.#sound).slotMs;
    acousticSettings(calibration, this.#sound).forEach((settings, index) => {
      this.#settings.set(nodes[index]!, settings);
    });
    const links = graph
      ? asRunGraph(graph).links
      : linksAt(calibration, this.#reach).map((link) => ({
          ...link,
          a: seats[link.a]!,
          b: seats[link.b]!,
        }));
    this.graph = {
      clique: false,
      links,
      positions: nodesInRun.map((node) => this.#calibrator.seating.of(node) ?? null),
      soundMs: planFor(this.#sound).soundMs,
      calibration: { seats, devices: calibration.devices, levelsDb: calibration.levelsDb },
    } satisfies RunGraph;
    if (graph) return;
    const marginsDb = marginsAt(calibration, this.#reach);
    const indices = nodesInRun.map((_, seat) => seats.indexOf(seat));
    this.marginsDb = indices.map((from) => indices.map((to) => marginsDb[from]?.[to] ?? null));
  }

  #closeSlots(): void {
    const { roster } = this.#context;
    while (!this.#stopped) {
      const slot = roster.openSlot;
      const endMs = later(
        startOf(this.#timetable, slot) ?? (Infinity as ServerTimeMs),
        this.slotMs,
      );
      const graceMs = roster.entries.some((entry) => entry.owes(slot)) ? GRACE_MS : 0;
      if (this.#context.clock.nowMs() < endMs + graceMs) return;
      roster.closeSlot(endMs - this.#startMs);
    }
  }

  async #admit(): Promise<void> {
    const { roster } = this.#context;
    const latecomers = this.#context.latecomers();
    const measured = latecomers.filter(
      (node) => roster.entryOf(node) && this.#calibrator.knows(node),
    );
    if (measured.length > 0 && this.#context.clock.nowMs() >= this.#nextEnrolMs) {
      this.#nextEnrolMs = this.#context.clock.nowMs() + ENROLS_EVERY_MS;
      for (const node of measured) roster.enrol(node, this.firstChangeableSlot);
      this.#fitSlot();
      this.#context.brief();
    } else if (
      latecomers.length > measured.length &&
      this.#context.clock.nowMs() >= this.#nextHoldMs
    ) {
      await this.#holdForRollCall();
      this.#nextHoldMs = this.#context.clock.nowMs() + UNDISTURBED_MS;
    }
  }

  /** To the algorithms a hold is no time at all, so the latecomers' probes upset nobody. */
  async #holdForRollCall(): Promise<void> {
    const { roster, endSlot } = this.#context;
    this.#held = true;
    this.#reschedule();
    this.#context.brief();
    while (!this.#stopped && roster.openSlot < endOf(this.#timetable).slot) {
      await sleep(this.#context.clock, TICK_MS);
      this.#closeSlots();
    }
    if (this.#stopped || roster.openSlot >= endSlot) return;
    if (this.#context.latecomers().length > 0) await this.#calibrator.call();
    if (this.#stopped) return;

    for (const node of this.#context.latecomers()) {
      if (this.#calibrator.knows(node)) roster.enrol(node, roster.openSlot);
    }
    // Whoever missed the roll call holds settings that no longer fit the others'.
    for (const entry of roster.entries) if (!this.#calibrator.knows(entry.node)) entry.end();
    if (roster.entries.some(({ plan }) => plan)) this.#tune(roster.entries.map(({ node }) => node));
    roster.setGraph(this.graph, this.marginsDb);
    this.#held = false;
    this.#fitSlot();
    this.#reschedule();
    this.#context.brief();
  }
}

function induced(graph: Graph, kept: readonly number[]): Graph {
  const edges = edgesOf(graph).map(([a, b]) => [kept.indexOf(a), kept.indexOf(b)] as const);
  return buildGraph(
    kept.map((node) => graph.names[node]!),
    edges.filter((ends) => !ends.includes(-1)),
  );
}
