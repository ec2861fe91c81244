import { buildGraph, linksIn, numberedNames } from '../../beeping/graph/graph.ts';
import type { RunGraph } from '../../beeping/records/recording.ts';
import { lastIndexWhere, lastOf } from '../../lists.ts';
import type { TunedFrom } from '../../protocol/node-events.ts';
import { beepLevelDb } from '../../sound/beep/beep.ts';
import {
  laneCountOf,
  MAX_LANES,
  modeFor,
  type SignalPlan,
  signalPlan,
} from '../../sound/beep/signal-plan.ts';
import type { Device } from '../devices/device.ts';
import type { Roster } from '../roster/roster.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import type { Calibration } from '../survey/fit/calibrate.ts';
import { typicalPathDb } from '../survey/links/link-margins.ts';
import { type TestedLinks, withLinkTest } from '../survey/links/neighbours.ts';
import { linksAt, marginsAt } from '../survey/links/reach.ts';
import { acousticSettings, type RunSound } from '../survey/links/settings.ts';
import { slotMsFor } from '../survey/links/slot-length.ts';
import type { Survey } from '../survey/survey.ts';
import type { Edge, Overlay } from './overlay.ts';

/** Latecomers take these. More lanes make every slot's sound longer, by about 2 ms each. */
const SPARE_LANES = { least: 4, share: 0.15 };

/** Less is not worth holding a run for. */
const NOTABLE_STRETCH = 1.5;

interface Start {
  nodeCount: number;
  overlay?: Overlay<TestedLinks>;
  /** The graph has room for nodes that were not there at the start. */
  takesStrangers: boolean;
}

/** Derives a run's graph, and each node's settings for sound, from the calibration. */
export class Tuning {
  /** What a slot sounds like. Only `widen` changes it. */
  plan!: SignalPlan;
  readonly #roster: Roster;
  readonly #survey: Survey;
  readonly #overlay?: Overlay<TestedLinks>;
  readonly #sound: RunSound;
  readonly #settings = new WeakMap<RosterEntry, TunedFrom[]>();
  readonly #takesStrangers: boolean;
  #laneCount = 0;
  #edges?: Edge[];
  #calibration?: Calibration;

  constructor(roster: Roster, survey: Survey, { nodeCount, overlay, takesStrangers }: Start) {
    this.#takesStrangers = takesStrangers;
    const { lobby } = survey;
    this.#roster = roster;
    this.#survey = survey;
    this.#overlay = overlay;
    this.#sound = {
      ...lobby.sound,
      reach: lobby.settings.reach,
      senderDetection: roster.senderDetection,
      seed: roster.setting.seed,
    };
    this.widen(nodeCount);
  }

  /** Whether an entry of this index can play without a change to everybody's tones. */
  hasLane(index: number): boolean {
    return !this.#overlay || index < laneCountOf(this.plan);
  }

  /** The devices that have been measured since the beep was fitted need a longer one. */
  get beepTooShort(): boolean {
    return this.#fittedPlan.toneMs >= NOTABLE_STRETCH * this.plan.toneMs;
  }

  get #fittedPlan(): SignalPlan {
    const mode = modeFor(this.#overlay !== undefined, this.#laneCount, this.#sound.seed);
    return signalPlan(this.#sound.profile, mode, this.#survey.stretchDb);
  }

  /**
   * Fits the beep, and makes room for so many nodes, and for latecomers.
   * Each node keeps its lane, but the lanes' tones move. So do this only while no slot is played.
   */
  widen(nodeCount: number): void {
    const phones = this.#survey.lobby.nodes.filter(({ device }) => !device.bot);
    if (nodeCount > this.#laneCount) {
      const wanted = this.#takesStrangers
        ? withSpares(Math.max(nodeCount, phones.length))
        : nodeCount;
      this.#laneCount = Math.min(MAX_LANES, wanted);
    }
    this.plan = this.#fittedPlan;
  }

  /** The shortest slot that the device can keep to. */
  slotMsOf(device: Device): number {
    return slotMsFor(this.plan, this.#survey.of(device)?.turnAroundMs ?? 0);
  }

  /** The node's settings, from the first slot that it has yet to report. */
  settingsOf(entry: RosterEntry): TunedFrom[] {
    const all = this.#settings.get(entry) ?? [];
    const current = lastIndexWhere(all, ({ fromSlot }) => fromSlot <= entry.unreportedSlot);
    return all.slice(Math.max(0, current));
  }

  neighboursOf(index: number): number[] {
    return this.#roster.neighboursOf(index).map((entry) => entry.index);
  }

  /** How loud a node should hear the loudest of its neighbours that beep, by what the roll call found. */
  expectedLevelDb(listener: number, beeps: (index: number) => boolean): number {
    const senders = this.#roster.neighboursOf(listener).filter(({ index }) => beeps(index));
    const levelsDb = senders.map((sender) => {
      const volume = lastOf(this.settingsOf(sender))?.settings.volume ?? 0;
      const pathDb = typicalPathDb(this.#calibration!, sender.index, listener);
      return beepLevelDb(this.plan, volume) + pathDb;
    });
    return Math.max(...levelsDb);
  }

  /** Sets the graph and the settings from this slot on. Gives the players whose settings change. */
  retune(fromSlot: number, electing: boolean, failed: readonly Edge[]): RosterEntry[] {
    const { entries, players } = this.#roster;
    const calibration = this.#survey.calibrationOf(entries.map(({ node }) => node));
    // An algorithm that takes no latecomers could not bear new links either.
    if (!this.#edges || this.#roster.takesLatecomerAt(0)) {
      const chosen = this.#overlay?.(entries, withLinkTest(calibration), electing);
      const hasFailed = ([a, b]: Edge) =>
        failed.some((ends) => ends.includes(a) && ends.includes(b));
      this.#edges = chosen?.filter((edge) => !hasFailed(edge));
    }
    const edges = this.#edges;
    const overlay = edges && buildGraph(numberedNames(entries.length), edges);
    const { reach } = this.#sound;
    const graph: RunGraph = {
      clique: false,
      links: overlay ? linksIn(overlay) : linksAt(calibration, reach),
      // Nodes that share a seat would hide the shape of a graph that was chosen.
      positions: calibration.sharing && !this.#takesStrangers ? undefined : calibration.positions,
      soundMs: this.plan.soundMs,
      calibration: this.#ifNew(calibration),
    };
    this.#roster.setGraph(graph, fromSlot, overlay ? undefined : marginsAt(calibration, reach));

    const halfDuplex = entries.map(({ plan }) => plan?.halfDuplex === true);
    const all = acousticSettings(calibration, { ...this.#sound, overlay, halfDuplex }, this.plan);
    const changed = players.filter((entry) => {
      const before = lastOf(this.settingsOf(entry))?.settings;
      return JSON.stringify(before) !== JSON.stringify(all[entry.index]);
    });
    for (const entry of changed) {
      const earlier = this.settingsOf(entry).filter((tuned) => tuned.fromSlot < fromSlot);
      this.#settings.set(entry, [...earlier, { fromSlot, settings: all[entry.index]! }]);
    }
    return changed;
  }

  /** A hall's levels fill 400 kB, so the recording gets them only when a node has been measured. */
  #ifNew(calibration: Calibration): RunGraph['calibration'] {
    const { devices, levelsDb } = calibration;
    const before = this.#calibration?.devices ?? [];
    this.#calibration = calibration;
    const seats = [...devices.keys()];
    const isNew = (seat: number) =>
      !devices[seat]!.fault && devices[seat]!.flightMs !== before[seat]?.flightMs;
    return seats.some(isNew) ? { seats, devices, levelsDb } : undefined;
  }
}

function withSpares(laneCount: number): number {
  return laneCount + Math.max(SPARE_LANES.least, Math.ceil(SPARE_LANES.share * laneCount));
}
