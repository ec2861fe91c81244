import { setTimeout } from 'node:timers/promises';
import { linksAt, marginsAt } from '../../shared/calibration/reach.ts';
import {
  type AcousticSettings,
  acousticSettings,
  type RunSound,
} from '../../shared/calibration/settings.ts';
import { chooseSlot, planFor } from '../../shared/calibration/slot-length.ts';
import { later, type ServerTimeMs } from '../../shared/clock/time.ts';
import {
  COMMIT_AHEAD_MS,
  cut,
  endOf,
  extend,
  slotsStartedBy,
  startOf,
  startsAt,
  type Timetable,
} from '../../shared/clock/timetable.ts';
import { buildGraph, edgesOf, type Graph } from '../../shared/graph/graph.ts';
import { InputError } from '../../shared/input-error.ts';
import type { NodeMessage, Part } from '../../shared/protocol/node-events.ts';
import type { MarginsDb } from '../../shared/referee/error-causes.ts';
import { serverNowMs } from '../clock.ts';
import type { RoomNode } from '../room/room-node.ts';
import type { Survey } from '../room/survey.ts';
import type { RunGraph } from './cast.ts';
import { asRunGraph } from './chosen-graph.ts';
import type { Conductor, Stage } from './conductor.ts';
import type { Overlay } from './overlay.ts';
import type { Seat } from './seat.ts';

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
  survey: Survey;
  nodes: readonly RoomNode[];
  overlay?: Overlay;
  slotMs?: number;
}

/** Over sound the server only publishes a timetable. What a node hears never passes through here. */
export class AcousticConductor implements Conductor {
  slotMs = 0;
  graph = asRunGraph(undefined);
  marginsDb?: MarginsDb;
  readonly #stage: Stage;
  readonly #survey: Survey;
  readonly #overlay?: Overlay;
  readonly #reach: number;
  readonly #settings = new WeakMap<RoomNode, AcousticSettings>();
  readonly #startMs = later(serverNowMs(), NOTICE_MS);
  #sound!: RunSound;
  #timetable: Timetable = [];
  #shortestMs = 0;
  #wantedMs = 0;
  #allowedUntilSlot = Infinity;
  #held = false;
  #nextEnrolMs = 0;
  #nextHoldMs = 0;
  #stopped = false;

  constructor(stage: Stage, { survey, nodes, overlay, slotMs }: Setting) {
    this.#stage = stage;
    this.#survey = survey;
    this.#overlay = overlay;
    this.#reach = survey.room.settings.reach;
    this.#tune(nodes);
    if (slotMs) this.#want(slotMs);
    this.#reschedule();
  }

  async conduct(): Promise<void> {
    const { cast, endSlot } = this.#stage;
    while (!this.#stopped && cast.openSlot < endSlot) {
      this.#closeSlots();
      await this.#admit();
      await setTimeout(TICK_MS);
    }
  }

  stop(): void {
    this.#stopped = true;
  }

  allow(slots: number): void {
    this.#allowedUntilSlot = this.firstChangeableSlot + slots;
    this.#reschedule();
    this.#stage.brief();
  }

  /** Asked for less than the devices need, it goes as far as it can, and only then refuses. */
  pace(slotMs: number): void {
    if (slotMs < this.#shortestMs && this.slotMs > this.#shortestMs) this.#wantedMs = 0;
    else this.#want(slotMs);
    this.#reschedule();
    this.#stage.brief();
  }

  /** A node that was out of touch during a pause has played slots that are yet to come. */
  isOnTime({ reports, startMs }: NodeMessage<'reports'>): boolean {
    const slot = reports.at(-1)?.slot;
    if (slot === undefined) return true;
    return (
      slot < this.firstChangeableSlot && (!startMs || startsAt(this.#timetable, slot, startMs))
    );
  }

  /** The slot follows the nodes' latency, up to the longest that the host accepts. */
  reported({ node }: Seat, { turnAroundMs }: NodeMessage<'reports'>): void {
    if (turnAroundMs !== undefined && this.#survey.retime(node, turnAroundMs)) this.#fitSlot();
  }

  seatVacated(): void {
    this.#fitSlot();
  }

  acousticPart({ node }: Seat): Part['acoustic'] {
    return { settings: this.#settings.get(node)!, timetable: this.#timetable };
  }

  get firstChangeableSlot(): number {
    return slotsStartedBy(this.#timetable, this.#committedUntilMs);
  }

  /** A node commits to a slot as soon as the one before is over, if its start is near enough. */
  get #committedUntilMs(): ServerTimeMs {
    return later(serverNowMs(), NOTICE_MS + Math.min(this.slotMs, COMMIT_AHEAD_MS));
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
    const slow = this.#stage.tooSlow();
    for (const seat of this.#stage.cast.seats.filter(({ plan, node }) => plan && slow.has(node))) {
      seat.end();
      this.#stage.brief(seat.node);
    }
    const nodes = this.#stage.cast.seats
      .filter(({ node, vacated }) => !vacated && !slow.has(node) && this.#survey.knows(node))
      .map(({ node }) => node);
    if (nodes.length === 0) return;
    const { slotMs } = chooseSlot(this.#survey.calibrationOf(nodes), this.#sound);
    if (slotMs === this.#shortestMs) return;
    this.#shortestMs = slotMs;
    this.#reschedule();
    this.#stage.brief();
  }

  #reschedule(): void {
    const fromMs = later(serverNowMs(), NOTICE_MS);
    const endSlot = this.#held ? 0 : Math.min(this.#allowedUntilSlot, this.#stage.endSlot);
    const committed = cut(this.#timetable, this.#committedUntilMs);
    this.slotMs = Math.max(this.#wantedMs, this.#shortestMs);
    this.#timetable = extend(committed, fromMs, this.slotMs, endSlot);
  }

  /** Derives the graph, the slot length and each node's settings. `seated` is in order of seat. */
  #tune(seated: readonly RoomNode[]): void {
    const { seed, senderDetection } = this.#stage.cast;
    const seats = [...seated.keys()].filter((seat) => this.#survey.knows(seated[seat]!));
    const nodes = seats.map((seat) => seated[seat]!);
    const calibration = this.#survey.calibrationOf(nodes);
    const graph = this.#overlay?.(seated);
    const overlay = graph && induced(graph, seats);
    this.#sound = {
      ...this.#survey.room.sound,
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
      positions: seated.map((node) => this.#survey.seating.of(node) ?? null),
      soundMs: planFor(this.#sound).soundMs,
      calibration: { seats, devices: calibration.devices, levelsDb: calibration.levelsDb },
    } satisfies RunGraph;
    if (graph) return;
    const marginsDb = marginsAt(calibration, this.#reach);
    const indices = seated.map((_, seat) => seats.indexOf(seat));
    this.marginsDb = indices.map((from) => indices.map((to) => marginsDb[from]?.[to] ?? null));
  }

  #closeSlots(): void {
    const { cast } = this.#stage;
    while (!this.#stopped) {
      const slot = cast.openSlot;
      const endMs = later(
        startOf(this.#timetable, slot) ?? (Infinity as ServerTimeMs),
        this.slotMs,
      );
      const graceMs = cast.seats.some((seat) => seat.owes(slot)) ? GRACE_MS : 0;
      if (serverNowMs() < endMs + graceMs) return;
      cast.closeSlot(endMs - this.#startMs);
    }
  }

  async #admit(): Promise<void> {
    const { cast } = this.#stage;
    const latecomers = this.#stage.latecomers();
    const measured = latecomers.filter((node) => cast.seatOf(node) && this.#survey.knows(node));
    if (measured.length > 0 && serverNowMs() >= this.#nextEnrolMs) {
      this.#nextEnrolMs = serverNowMs() + ENROLS_EVERY_MS;
      for (const node of measured) cast.enrol(node, this.firstChangeableSlot);
      this.#fitSlot();
      this.#stage.brief();
    } else if (latecomers.length > measured.length && serverNowMs() >= this.#nextHoldMs) {
      await this.#holdForRollCall();
      this.#nextHoldMs = serverNowMs() + UNDISTURBED_MS;
    }
  }

  /** To the algorithms a hold is no time at all, so the latecomers' probes upset nobody. */
  async #holdForRollCall(): Promise<void> {
    const { cast, endSlot } = this.#stage;
    this.#held = true;
    this.#reschedule();
    this.#stage.brief();
    while (!this.#stopped && cast.openSlot < endOf(this.#timetable).slot) {
      await setTimeout(TICK_MS);
      this.#closeSlots();
    }
    if (this.#stopped || cast.openSlot >= endSlot) return;
    if (this.#stage.latecomers().length > 0) await this.#survey.call();
    if (this.#stopped) return;

    for (const node of this.#stage.latecomers()) {
      if (this.#survey.knows(node)) cast.enrol(node, cast.openSlot);
    }
    // Whoever missed the roll call holds settings that no longer fit the others'.
    for (const seat of cast.seats) if (!this.#survey.knows(seat.node)) seat.end();
    if (cast.seats.some(({ plan }) => plan)) this.#tune(cast.seats.map(({ node }) => node));
    cast.setGraph(this.graph, this.marginsDb);
    this.#held = false;
    this.#fitSlot();
    this.#reschedule();
    this.#stage.brief();
  }
}

function induced(graph: Graph, kept: readonly number[]): Graph {
  const edges = edgesOf(graph).map(([a, b]) => [kept.indexOf(a), kept.indexOf(b)] as const);
  return buildGraph(
    kept.map((node) => graph.names[node]!),
    edges.filter((ends) => !ends.includes(-1)),
  );
}
