import { linkedGraph, linksIn } from '../../beeping/graph/graph.ts';
import { ChangingGraph } from '../../beeping/model/changing-graph.ts';
import { channelNoise } from '../../beeping/model/channel-noise.ts';
import { changesGraph } from '../../beeping/model/schedule.ts';
import type { RunGraph } from '../../beeping/records/recording.ts';
import { linksOf } from '../../beeping/records/run-view.ts';
import { Alarm, type Clock, sleep } from '../../clock/clock.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import { tell } from '../devices/device.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import type { RunContext, Scheduler } from './scheduler.ts';

/** Slow enough to follow by eye. */
const DEFAULT_SLOT_MS = 250;
/** A node that keeps up may take a slot's length to answer, or this long if slots are shorter. */
const ROUND_TRIP_MS = 100;
/** How long it can hold up the room beyond that: at once, and then on average in each slot. */
const PATIENCE = { mostMs: 2000, perSlotMs: 20 };
/** Each node on a socket sends a message a slot. With less time for each, they would pass for a flood. */
const SOCKET_SLOT_MS = 5;

/** The graph for the roster as it now is. */
export type DrawGraph = (electing: boolean) => RunGraph;

interface Player {
  next?: NodeMessage<'reports'>['next'];
  patienceMs: number;
}

/**
 * The simulated medium: the server ORs the beeps over the graph. It waits for every node's choice,
 * so a seed gives the same run however the network behaves, until a node wears out its patience.
 */
export class SimulatedScheduler implements Scheduler {
  slotMs: number;
  #graph!: RunGraph;
  /** Set if the run's schedule changes the links, which then follow that alone. */
  #changing?: ChangingGraph;
  readonly #draw: DrawGraph;
  readonly #context: RunContext;
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #noise: ReturnType<typeof channelNoise>;
  /** By entry, so that leaving and joining again buys no fresh patience. */
  readonly #players: Player[] = [];
  readonly #awaited = new Set<RosterEntry>();
  #allowed = Infinity;
  #stopped = false;

  constructor(context: RunContext, draw: DrawGraph, slotMs = DEFAULT_SLOT_MS) {
    this.#context = context;
    this.#clock = context.clock;
    this.#alarm = new Alarm(context.clock);
    this.#draw = draw;
    this.slotMs = slotMs;
    this.#noise = channelNoise(context.roster.setting.rules, context.roster.setting.seed);
  }

  get firstChangeableSlot(): number {
    return this.#context.roster.openSlot;
  }

  relink(entered: readonly RosterEntry[], fromSlot: number, electing: boolean): void {
    const { roster, brief } = this.#context;
    const before = JSON.stringify(this.#graph);
    if (!this.#changing) this.#graph = this.#draw(electing);
    const isNew = JSON.stringify(this.#graph) !== before || roster.hasOutgrownGraph;
    if (isNew) roster.setGraph(this.#graph, fromSlot);
    // What an entry's last life chose for this slot is not the new one's choice.
    for (const entry of entered) this.#player(entry).next = undefined;
    // Each phone shows its neighbours.
    const phones =
      isNew && !this.#graph.clique ? roster.players.filter(({ node }) => !node.device.bot) : [];
    for (const { node } of new Set([...entered, ...phones])) brief(node);
  }

  begin(): void {
    const { roster, brief } = this.#context;
    const { setting } = roster;
    this.#graph = this.#draw(true);
    if (changesGraph(setting.rules)) {
      const first = linkedGraph(setting.names, linksOf(this.#graph, setting.names.length));
      this.#changing = new ChangingGraph(first, setting);
    }
    roster.setGraph(this.#graph, 0);
    for (const { node } of roster.entries) brief(node);
  }

  async play(): Promise<void> {
    const { roster, endSlot } = this.#context;
    const startMs = this.#clock.nowMs();
    let dueMs = startMs;
    while (roster.openSlot < endSlot) {
      await this.#waitOut(() => dueMs + this.#paceMs);
      // A small delay is made up for. A pause is not, or the slots after it would come in a rush.
      dueMs = Math.max(dueMs + this.#paceMs, this.#clock.nowMs() - this.#paceMs / 2);
      if (this.#stopped) return;
      this.#allowed--;
      this.#changeGraph();
      this.#context.intake().step();
      await this.#gather((entry) => this.#player(entry).next?.slot !== roster.openSlot);
      // The nodes may be in the next run by now, and would take this slot for one of that.
      if (this.#stopped) return;
      this.#carry(roster.openSlot);
      await this.#gather(() => true);
      if (this.#stopped) return;
      roster.recorder.endSlot(this.#clock.nowMs() - startMs);
    }
  }

  stop(): void {
    this.#stopped = true;
    this.#alarm.wake();
  }

  allow(slots: number): void {
    const owed = slots > 0 && this.#allowed < Infinity ? this.#allowed : 0;
    this.#allowed = owed + slots;
    this.#alarm.wake();
  }

  pace(slotMs: number): void {
    this.slotMs = slotMs;
    this.#alarm.wake();
  }

  reported(entry: RosterEntry, { next }: NodeMessage<'reports'>): void {
    this.#player(entry).next = next;
    if (this.#awaited.delete(entry) && this.#awaited.size === 0) this.#alarm.wake();
  }

  get #paceMs(): number {
    const { entries } = this.#context.roster;
    const mostOnASocket = Math.max(
      ...entries.map(({ node }) => (node.device.bot ? 0 : node.device.nodes.length)),
    );
    return Math.max(this.slotMs, SOCKET_SLOT_MS * mostOnASocket);
  }

  #player(entry: RosterEntry): Player {
    this.#players[entry.index] ??= { patienceMs: PATIENCE.mostMs };
    return this.#players[entry.index]!;
  }

  #changeGraph(): void {
    const { roster } = this.#context;
    const changed = this.#changing?.changeAt(roster.openSlot);
    if (changed) {
      this.#graph = { ...this.#graph, clique: false, links: linksIn(changed) };
      roster.setGraph(this.#graph, roster.openSlot);
    }
    if (this.#changing?.notes.length) roster.emit('notes', this.#changing.notes.splice(0));
  }

  #carry(slot: number): void {
    const entries = this.#context.roster.entries.filter(
      ({ plan }) => plan && plan.firstSlot <= slot,
    );
    const choices = new Map(entries.map((entry) => [entry, this.#player(entry).next]));
    const beepers = new Set<number>();
    for (const [entry, next] of choices) {
      if (next?.slot !== slot || !next.beeps) continue;
      beepers.add(entry.index);
      entry.carriedSlot = slot;
    }
    const reached = new Set<number>();
    for (const { a, b } of this.#graph.links) {
      if (beepers.has(a)) reached.add(b);
      if (beepers.has(b)) reached.add(a);
    }
    for (const [entry, next] of choices) {
      const { index, node } = entry;
      const near = this.#graph.clique
        ? beepers.size > Number(beepers.has(index))
        : reached.has(index);
      const player = this.#player(entry);
      player.patienceMs = Math.min(PATIENCE.mostMs, player.patienceMs + PATIENCE.perSlotMs);
      tell(node, 'slot', {
        slot,
        heard: this.#noise(index, near),
        carried: next?.slot === slot,
      });
    }
  }

  /** Waits for the nodes that owe the open slot and are `behind`, at the cost of their patience. */
  async #gather(behind: (entry: RosterEntry) => boolean): Promise<void> {
    const { roster } = this.#context;
    const freeUntilMs = this.#clock.nowMs() + Math.max(this.slotMs, ROUND_TRIP_MS);
    while (!this.#stopped) {
      const slow = roster.entries.filter(
        (entry) =>
          entry.owes(roster.openSlot) && behind(entry) && this.#player(entry).patienceMs > 0,
      );
      if (slow.length === 0) return;
      const players = slow.map((entry) => this.#player(entry));
      const fromMs = this.#clock.nowMs();
      for (const entry of slow) this.#awaited.add(entry);
      await this.#alarm.sleep(
        Math.min(PATIENCE.perSlotMs, ...players.map(({ patienceMs }) => patienceMs)),
      );
      // Only those who were still silent pay, and never for a stall of this process.
      const waitedMs = Math.min(PATIENCE.perSlotMs, this.#clock.nowMs() - fromMs);
      const payers = this.#awaited.size > 0 ? this.#awaited : slow;
      for (const entry of payers) {
        const free = fromMs < freeUntilMs && entry.unreportedSlot >= roster.openSlot;
        if (!free) this.#player(entry).patienceMs -= waitedMs;
      }
      this.#awaited.clear();
    }
  }

  async #waitOut(dueMs: () => number): Promise<void> {
    await sleep(this.#clock, 0);
    while (!this.#stopped && (this.#allowed <= 0 || this.#clock.nowMs() < dueMs())) {
      if (this.#allowed <= 0) this.#context.intake().review();
      await this.#alarm.sleep(
        this.#allowed > 0 ? dueMs() - this.#clock.nowMs() : this.slotMs + 1000,
      );
    }
  }
}
