import type { RunSetting } from '../../beeping/model/planning.ts';
import { grantsOf } from '../../beeping/model/rules.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import type { LeftOut } from '../../protocol/node-events.ts';
import { Refusal } from '../../refusal.ts';
import { MAX_LANES, modeFor, signalPlan } from '../../sound/beep/signal-plan.ts';
import { SMALL_ROOM } from '../../sound/measuring/roll-call-plan.ts';
import type { RoomNode } from '../devices/device.ts';
import { devicesOf, nodesOf } from '../devices/device.ts';
import type { Roster } from '../roster/roster.ts';
import { nearestCountOf } from '../survey/links/neighbours.ts';
import { tooSlow } from '../survey/links/slot-length.ts';
import type { Survey } from '../survey/survey.ts';
import { assignNodes, hasOwnSize } from './assign-nodes.ts';

/** Those who are ready, and have no life in the run. */
export interface Onlookers {
  /** They may enter, once they are measured and have a lane. */
  latecomers: RoomNode[];
  /** They must watch, for a reason that their owners can be told. */
  unfit: Map<RoomNode, LeftOut>;
}

/** Decides who plays in a run, at its start and later. It changes nothing. */
export class Admission {
  readonly #survey: Survey;
  readonly #request: RunRequest;
  readonly #maxSlotMs: number | null;

  constructor(survey: Survey, request: RunRequest) {
    this.#survey = survey;
    this.#request = request;
    this.#maxSlotMs = survey.lobby.settings.maxSlotMs;
  }

  /** The places at the start, if every node that is ready were to play. Throws if there are none. */
  expectedPlaces(setting: RunSetting) {
    const nodes = this.#available.filter(({ device }) => !device.guest);
    return assignNodes(this.#request, setting, nodes);
  }

  /** The places at the start by sound, once the roll has been called. */
  measuredPlaces(setting: RunSetting) {
    const slow = this.tooSlow(setting);
    const quick = nodesOf(this.#survey.measured).filter((node) => !slow.has(node));
    if (quick.length === 0 && slow.size > 0) {
      throw new Refusal(
        409,
        `No phone can keep to slots of ${this.#maxSlotMs} ms. Accept a longer slot.`,
      );
    }
    const linked = quick.filter((node) => !this.lacksLinks(node));
    return assignNodes(this.#request, setting, this.withKnownLinks(linked));
  }

  /**
   * On `near:K` it would be a lone member, and in a hall's open air a member that few can hear. A chosen
   * graph needs its nodes, and a small room or a short reach may be meant to fall apart.
   */
  lacksLinks(node: RoomNode): boolean {
    const survey = this.#survey;
    if (!survey.advice.of(node.device) || !survey.knows(node.device)) return false;
    const { graph } = this.#request;
    if (graph !== undefined) return nearestCountOf(graph) !== undefined;
    return survey.lobby.settings.reach === 1 && nodesOf(survey.measured).length > SMALL_ROOM.nodes;
  }

  /** Those of `nodes` whose links with `players` and with each other are known. On lanes, all are. */
  withKnownLinks(nodes: readonly RoomNode[], players: readonly RoomNode[] = []) {
    if (this.#request.graph !== undefined) return nodes;
    const known = this.#survey.acquainted(devicesOf(nodes), devicesOf(players));
    return nodes.filter(({ device }) => known.includes(device));
  }

  /** A graph of a given size needs its nodes, so it loses none unless the host has set a limit. */
  tooSlow({ rules, algorithm }: RunSetting): Set<RoomNode> {
    const survey = this.#survey;
    const { graph } = this.#request;
    const nodes = nodesOf(survey.measured);
    const { senderDetection } = grantsOf(rules, algorithm);
    const mode = modeFor(graph !== undefined, senderDetection, nodes.length);
    const slow = tooSlow(
      nodes.map((node) => survey.of(node.device)!.turnAroundMs),
      signalPlan(survey.lobby.sound.profile, mode),
      this.#maxSlotMs ?? (hasOwnSize(graph) ? Infinity : null),
    );
    return new Set(nodes.filter((_, at) => slow[at]));
  }

  onlookers(roster: Roster): Onlookers {
    const wanted = this.#available.filter((node) => this.#wants(node, roster));
    const unfit = this.#bySound ? this.#unfitAmong(wanted, roster) : new Map();
    const indices = roster.indicesFor(wanted.filter((node) => !unfit.has(node)));
    const onLanes = this.#bySound && this.#request.graph !== undefined;
    const fits = (index: number) =>
      (!onLanes || index < MAX_LANES) && roster.takesLatecomerAt(index);
    const latecomers = [...indices].filter(([, index]) => fits(index)).map(([node]) => node);
    return { latecomers, unfit };
  }

  get #bySound(): boolean {
    return this.#request.medium === 'acoustic';
  }

  get #available(): RoomNode[] {
    const { lobby } = this.#survey;
    return this.#bySound
      ? nodesOf(lobby.soundDevices)
      : lobby.nodes.filter((node) => node.device.canSimulate);
  }

  /** A chosen graph has no place for a stranger, but keeps that of a node that has left. */
  #wants(node: RoomNode, roster: Roster): boolean {
    const entry = roster.entryOf(node);
    if (entry) return !entry.plan && !entry.crashed && !entry.broken;
    const { graph } = this.#request;
    if (graph === undefined || roster.entryLeftBy(node.name)) return true;
    return this.#bySound && nearestCountOf(graph) !== undefined;
  }

  #unfitAmong(nodes: readonly RoomNode[], roster: Roster): Onlookers['unfit'] {
    const unfit: Onlookers['unfit'] = new Map();
    if (nodes.length === 0) return unfit;
    const slow = this.tooSlow(roster.setting);
    const { bearsHalfDuplex } = roster.setting.algorithm;
    for (const node of nodes) {
      const halfDuplex = this.#survey.of(node.device)?.duplex === false;
      const mustHearWhilePlaying =
        roster.senderDetection && !bearsHalfDuplex && !roster.entryOf(node);
      if (slow.has(node)) unfit.set(node, 'too-slow');
      else if (this.lacksLinks(node)) unfit.set(node, 'no-link');
      else if (halfDuplex && mustHearWhilePlaying) unfit.set(node, 'half-duplex');
    }
    return unfit;
  }
}
