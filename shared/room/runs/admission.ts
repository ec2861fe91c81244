import { MAX_LANES, modeFor, signalPlan } from '../../acoustics/signal-plan.ts';
import { nearestCountOf } from '../../calibration/tuning/neighbours.ts';
import type { RunBrief } from '../../protocol/node-events.ts';
import type { RunRequest } from '../../protocol/run-settings.ts';
import { Refusal } from '../../refusal.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { Lobby } from '../nodes/lobby.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { assignNodes, hasOwnSize } from './assign-nodes.ts';
import type { Roster } from './roster.ts';

/** Decides who plays in a run, at its start and later. */
export class Admission {
  /** Those who watch although they are ready, and why. */
  readonly leftOut = new WeakMap<RoomNode, RunBrief['leftOut']>();
  readonly #lobby: Lobby;
  readonly #request: RunRequest;
  readonly #roster: Roster;
  readonly #maxSlotMs: number | null;

  constructor(lobby: Lobby, request: RunRequest, roster: Roster) {
    this.#lobby = lobby;
    this.#request = request;
    this.#roster = roster;
    this.#maxSlotMs = lobby.settings.maxSlotMs;
  }

  assignNodes(calibrator?: Calibrator) {
    const { medium } = this.#request;
    const usable = this.#lobby.nodes.filter(
      (node) => node.canJoin(medium) && !node.guest && (calibrator?.knows(node) ?? true),
    );
    const slow = calibrator ? this.tooSlow(calibrator) : new Set();
    const quick = usable.filter((node) => !slow.has(node));
    if (quick.length === 0 && slow.size > 0) {
      throw new Refusal(
        409,
        `No phone can keep to slots of ${this.#maxSlotMs} ms. Accept a longer slot.`,
      );
    }
    return assignNodes(this.#request, this.#roster.setting, quick);
  }

  /** A graph of a given size needs its nodes, so it loses none unless the host has set a limit. */
  tooSlow(calibrator: Calibrator): Set<RoomNode> {
    const { graph } = this.#request;
    const planFor = (nodes: number) =>
      signalPlan(
        this.#lobby.sound.profile,
        modeFor(graph !== undefined, this.#roster.senderDetection, nodes),
      );
    const slow = calibrator.tooSlow(
      planFor,
      this.#maxSlotMs ?? (hasOwnSize(graph) ? Infinity : null),
    );
    for (const node of slow) this.leftOut.set(node, 'too-slow');
    return slow;
  }

  latecomers(calibrator: Calibrator): RoomNode[] {
    const roster = this.#roster;
    const waiting = this.#lobby.nodes.filter((node) => {
      const entry = roster.entryOf(node);
      const wanted = entry ? !entry.plan && !entry.crashed : this.#hasPlaceFor(node, calibrator);
      return wanted && node.canJoin(this.#request.medium);
    });
    const slow =
      waiting.length > 0 && this.#request.medium === 'acoustic' && this.tooSlow(calibrator);
    const admissible = roster.admissible(
      slow ? waiting.filter((node) => !slow.has(node)) : waiting,
    );
    if (this.#request.medium !== 'acoustic' || this.#request.graph === undefined) return admissible;
    let spareLanes = MAX_LANES - roster.entries.filter(({ vacated }) => !vacated).length;
    return admissible.filter((node) => roster.entryOf(node) || spareLanes-- > 0);
  }

  /** A chosen graph has no place for a stranger, but keeps that of a node that was forgotten. */
  #hasPlaceFor(stranger: RoomNode, calibrator: Calibrator): boolean {
    const { graph, medium } = this.#request;
    if (this.#roster.entryLeftBy(stranger.name)) return true;
    if (medium === 'simulated') return graph === undefined;
    const halfDuplex = calibrator.describe(stranger).health.duplex === false;
    if (halfDuplex && this.#roster.senderDetection) {
      this.leftOut.set(stranger, 'half-duplex');
      return false;
    }
    return graph === undefined || nearestCountOf(graph) !== undefined;
  }
}
