import type { SignalPlan } from '../../acoustics/signal-plan.ts';
import {
  type Calibration,
  calibrate,
  type DeviceCalibration,
  subsetOf,
} from '../../calibration/fitting/calibrate.ts';
import { nearestGraph } from '../../calibration/tuning/neighbours.ts';
import { canSettle, linksAt, suggestReach } from '../../calibration/tuning/reach.ts';
import { chooseSlot, tooSlow } from '../../calibration/tuning/slot-length.ts';
import { edgesOf } from '../../graph/graph.ts';
import type { NodeSummary, RoomView } from '../../protocol/room-view.ts';
import { Refusal } from '../../refusal.ts';
import type { Lobby } from '../nodes/lobby.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { callRoll } from './roll-call.ts';
import { Seating } from './seating.ts';

/** People move and latencies wander, so an older roll call is taken again. */
const FRESH_MS = 120_000;
/** Less is not worth a new timetable. The first is a third of a slot's headroom. */
const NOTABLE_MS = { slower: 15, quicker: 30 };
/** A node counts as slow as the slowest of so many of its reports. */
const STEADY_CLAIMS = 20;

interface Findings {
  calibration: Calibration;
  places: Map<RoomNode, { index: number; epoch?: string; claimsMs: number[] }>;
  sound: string;
  atMs: number;
  /** A latency has moved since. */
  outgrown?: boolean;
}

/** Has the roll called, and keeps what it found for as long as that is true. */
export class Calibrator {
  readonly lobby: Lobby;
  readonly seating = new Seating();
  #findings?: Findings;
  #calling?: Promise<void>;
  #calls = 0;
  /** Those who gave no report at their last roll call. */
  readonly #unanswered = new WeakSet<RoomNode>();
  #shown?: { key: string; view: RoomView['measured'] };

  constructor(lobby: Lobby) {
    this.lobby = lobby;
  }

  get state(): RoomView['rollCall'] {
    if (this.#calling) return 'running';
    const findings = this.#findings;
    const fresh =
      findings?.sound === JSON.stringify(this.lobby.sound) &&
      !findings.outgrown &&
      this.lobby.clock.nowMs() - findings.atMs < FRESH_MS;
    return fresh && this.#ready.every((node) => this.knows(node)) ? 'done' : 'due';
  }

  get view(): RoomView['measured'] {
    const nodes = this.#ready.filter((node) => this.knows(node));
    const { reach, nearest } = this.lobby.settings;
    const names = nodes.map(({ name }) => name);
    const key = JSON.stringify([this.#findings?.atMs, this.seating.version, reach, nearest, names]);
    if (this.#shown?.key !== key) this.#shown = { key, view: this.#measure(nodes) };
    return this.#shown.view;
  }

  /** Whether the last roll call measured this node as it is now. */
  knows(node: RoomNode): boolean {
    const place = this.#findings?.places.get(node);
    return place !== undefined && place.epoch === node.epoch;
  }

  /** Of nodes that the calibrator knows, in the order given. */
  calibrationOf(nodes: readonly RoomNode[]): Calibration {
    const { calibration, places } = this.#findings!;
    const indices = nodes.map((node) => places.get(node)!.index);
    const positions = nodes.map((node) => this.seating.of(node) ?? null);
    return { ...subsetOf(calibration, indices), positions };
  }

  /** Takes a node's word on its turn-around, and says whether that is news. It may fall only slowly. */
  retime(node: RoomNode, claimedMs: number): boolean {
    if (!this.knows(node)) return false;
    const findings = this.#findings!;
    const { devices } = findings.calibration;
    const { index, claimsMs } = findings.places.get(node)!;
    if (claimsMs.push(claimedMs) > STEADY_CLAIMS) claimsMs.shift();
    const turnAroundMs = Math.max(...claimsMs);
    const changeMs = turnAroundMs - devices[index]!.turnAroundMs;
    const fell = claimsMs.length === STEADY_CLAIMS && changeMs <= -NOTABLE_MS.quicker;
    if (changeMs < NOTABLE_MS.slower && !fell) return false;
    devices[index] = { ...devices[index]!, turnAroundMs };
    findings.outgrown = true;
    this.#shown = undefined;
    this.lobby.emit('change');
    return true;
  }

  /** Of the nodes that are ready and measured, those that need a longer slot than the host accepts. */
  tooSlow(planFor: (nodeCount: number) => SignalPlan, maxSlotMs: number | null): Set<RoomNode> {
    const nodes = this.#ready.filter((node) => this.knows(node));
    const turnAroundsMs = nodes.map((node) => this.#deviceOf(node).turnAroundMs);
    const slow = tooSlow(turnAroundsMs, planFor(nodes.length), maxSlotMs);
    return new Set(nodes.filter((_, at) => slow[at]));
  }

  describe(node: RoomNode): NodeSummary {
    const summary = { ...node.summary, position: this.seating.of(node) };
    if (!this.knows(node)) return summary;
    const { inputMs, outputMs, turnAroundMs, duplex, gainDropDb } = this.#deviceOf(node);
    return {
      ...summary,
      health: {
        ...summary.health,
        latencyMs: inputMs + outputMs,
        turnAroundMs,
        duplex,
        gainDropDb,
      },
    };
  }

  async ensure(): Promise<void> {
    await this.#calling;
    if (this.state === 'due') await this.call();
  }

  call(): Promise<void> {
    this.#calling ??= this.#callUntilHeard().finally(() => {
      this.#calling = undefined;
      this.lobby.emit('change');
    });
    this.lobby.emit('change');
    return this.#calling;
  }

  #deviceOf(node: RoomNode): DeviceCalibration {
    const { calibration, places } = this.#findings!;
    return calibration.devices[places.get(node)!.index]!;
  }

  get #ready(): RoomNode[] {
    return this.lobby.nodes.filter((node) => node.canJoin('acoustic'));
  }

  /** If most answers are lost, the network is at fault, and is given one more chance. */
  async #callUntilHeard(): Promise<void> {
    const nodes = this.#ready;
    if (nodes.length === 0) {
      throw new Refusal(409, 'No node is ready for a roll call. Have phones join first.');
    }
    await this.#callOn(nodes);
    const lost = nodes.filter((node) => this.#unanswered.has(node));
    if (2 * lost.length <= nodes.length) return;
    await this.lobby.awaitReturn(lost);
    if (this.#ready.length > 0) await this.#callOn(this.#ready);
  }

  async #callOn(nodes: RoomNode[]): Promise<void> {
    const sound = JSON.stringify(this.lobby.sound);
    const selfTests = nodes.map((node) => node.selfTest!);
    const places = new Map(
      nodes.map((node, index) => [node, { index, epoch: node.epoch, claimsMs: [] }]),
    );
    let forming = Promise.resolve();
    const reports = await callRoll(this.lobby, nodes, ++this.#calls, (soFar) => {
      forming = forming.then(async () => {
        const { positions } = await this.lobby.clock.compute(calibrate(selfTests, soFar));
        this.seating.adopt(nodes, positions, { forming: true });
        this.lobby.emit('change');
      });
    });
    await forming;
    const calibration = await this.lobby.clock.compute(calibrate(selfTests, reports));
    this.seating.adopt(nodes, calibration.positions);
    this.#findings = { calibration, places, sound, atMs: this.lobby.clock.nowMs() };
    for (const [index, node] of nodes.entries()) {
      const { fault } = calibration.devices[index]!;
      this.#tell(node, fault);
      if (fault) places.delete(node);
    }
  }

  /** One lost answer says nothing of a device. It is only left for the next roll call. */
  #tell(node: RoomNode, fault: DeviceCalibration['fault']): void {
    const lostBefore = this.#unanswered.delete(node);
    if (!fault || !node.selfTest || !this.knows(node)) return;
    if (fault !== 'no-report') node.link?.send('fault', fault);
    else if (lostBefore) node.link?.send('fault', 'too-slow');
    else this.#unanswered.add(node);
  }

  #measure(nodes: RoomNode[]): RoomView['measured'] {
    if (nodes.length === 0) return undefined;
    const calibration = this.calibrationOf(nodes);
    const name = (index: number) => nodes[index]!.name;
    const { slotMs, slowest } = chooseSlot(calibration, { profile: this.lobby.sound.profile });
    const { reach, nearest } = this.lobby.settings;
    const links = linksAt(calibration, reach);
    const near = nearestGraph(
      nodes.map(({ name }) => name),
      calibration,
      nearest,
    );
    return {
      links: links.map((link) => ({ ...link, a: name(link.a), b: name(link.b) })),
      linkCount: links.length,
      settles: canSettle(calibration, reach),
      nearLinks: edgesOf(near).map(([a, b]) => ({ a: name(a), b: name(b) })),
      suggestedReach: suggestReach(calibration),
      slotMs,
      slowest: name(slowest),
    };
  }
}
