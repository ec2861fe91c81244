import { later, type ServerTimeMs } from '../../clock/time.ts';
import { endOfSlot, slotsStartedBy, startOf, type Timetable } from '../../clock/timetable.ts';
import { clamp } from '../../numbers.ts';
import type { SignalPlan } from '../../sound/beep/signal-plan.ts';
import { type Device, devicesOf, type RoomNode } from '../devices/device.ts';
import type { Roster } from '../roster/roster.ts';
import type { Survey } from '../survey/survey.ts';
import type { CallPolicy } from './call-policy.ts';
import type { FailedLinks } from './failed-links.ts';
import type { Latecomers } from './latecomers.ts';
import type { MoveWatch } from './move-watch.ts';

/** Each brings up to eight anchors, so more would make one call last over half a minute. */
const MOST_AT_ONCE = 8;

/** So many players stay out of a call, for the others to be measured by. */
const LEAST_ANCHORS = 3;

/**
 * A call waits for the echo of the beeps, and begins early enough for its own to fade before the next.
 * Each takes so long, or in a short slot this share of the quiet.
 */
const AFTER_BEEPS = { ms: 100, share: 0.25 };
const BEFORE_BEEPS = { ms: 150, share: 0.35 };

interface Parts {
  roster: Roster;
  survey: Survey;
  latecomers: Latecomers;
  policy: CallPolicy;
  moves: MoveWatch;
  failedLinks: FailedLinks;
}

interface RunState {
  paused: boolean;
  /** A new seat would give new links. */
  relinks: boolean;
  nobodyPlays: boolean;
}

/**
 * Decides whom a run has measured between its beeps: latecomers, and phones that have changed. Each
 * page is named by its first node.
 */
export class ShortCalls {
  underWay = false;
  readonly #parts: Parts;
  /** The host has marked these. */
  readonly #moved = new Set<Device>();
  /** A call has shown that these have left their seats, but not where they are. */
  readonly #misplaced = new Set<Device>();
  /** The host has asked for these to be let in. */
  readonly #invited = new Set<Device>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  letIn(): void {
    for (const node of devicesOf(this.#parts.latecomers.unmeasured)) {
      this.#parts.policy.forget(node);
      this.#invited.add(node);
    }
  }

  markMoved(node: RoomNode): void {
    this.#parts.survey.seating.release(node.device);
    this.#parts.policy.forget(node.device);
    this.#moved.add(node.device);
  }

  /** In a pause, only what the host has asked for is due. */
  due(state: RunState): Device[] {
    const { paused, relinks } = state;
    const suspects = relinks && !paused ? [...this.#faint, ...this.#misplaced] : [];
    const due = new Set([
      ...this.#moved,
      ...this.queue(state),
      ...suspects,
      ...(this.#callsByItself(state) ? devicesOf(this.#parts.latecomers.unlinked) : []),
    ]);
    return [...due].filter((node) => this.#canCall(node)).slice(0, MOST_AT_ONCE);
  }

  /** The latecomers that wait only for their turn. */
  queue(state: RunState): Device[] {
    const byItself = this.#callsByItself(state);
    return devicesOf(this.#parts.latecomers.unmeasured).filter(
      (node) => (byItself || this.#invited.has(node)) && this.#canCall(node),
    );
  }

  /** If not, the players among these can be measured only by a roll call. */
  leavesAnchors(nodes: readonly Device[]): boolean {
    const players = devicesOf(this.#parts.roster.players.map(({ node }) => node));
    const left = players.filter((node) => !nodes.includes(node)).length;
    // A lone phone has been compared with nobody, and so cannot be an anchor.
    return left >= clamp(players.length, 2, LEAST_ANCHORS);
  }

  async call(newcomers: readonly Device[], slots: () => Slots): Promise<void> {
    const { roster, survey, policy } = this.#parts;
    this.underWay = true;
    const outcome = await survey.callBriefly({
      newcomers,
      checking: newcomers.filter(
        (node) => roster.senderDetection && !roster.entryOf(node.nodes[0]!)?.plan,
      ),
      onLastTry: newcomers.filter(
        (node) => policy.hasBeenTried(node) || this.#faint.includes(node),
      ),
      nextQuietMs: (fromMs) => nextQuietMs(slots(), fromMs),
      nextEndOfBeepsMs: (fromMs) => nextEndOfBeepsMs(slots(), fromMs),
    });
    this.underWay = false;
    if (!outcome) return;
    this.noteCalled(newcomers, outcome.measured);
    for (const node of outcome.misplaced) this.#misplaced.add(node);
  }

  noteCalled(nodes: readonly Device[], measured: ReadonlySet<Device>): void {
    const { roster, policy, moves, failedLinks } = this.#parts;
    for (const node of nodes) {
      policy.noteCall(node);
      if (!measured.has(node) && policy.hasTriesLeft(node)) continue;
      this.#moved.delete(node);
      this.#misplaced.delete(node);
      this.#invited.delete(node);
    }
    const players = roster.players.filter(({ node }) => measured.has(node.device));
    for (const { index } of players) failedLinks.forget(index);
    if (players.length > 0) moves.reset();
  }

  #callsByItself({ paused, nobodyPlays }: RunState): boolean {
    return !paused && (nobodyPlays || this.#parts.policy.allowsCall);
  }

  #canCall(device: Device): boolean {
    const { survey, policy } = this.#parts;
    return policy.mayCall(device) && !device.outOfTouch && survey.lobby.isReadyForSound(device);
  }

  /** The players whose beeps, or whose neighbours' beeps, have become faint. */
  get #faint(): Device[] {
    const { roster, moves, failedLinks } = this.#parts;
    const indices = [...moves.suspects, ...failedLinks.ends];
    return indices.map((index) => roster.entries[index]!.node.device);
  }
}

interface Slots {
  timetable: Timetable;
  plan: SignalPlan;
}

function nextEndOfBeepsMs({ timetable, plan }: Slots, fromMs: ServerTimeMs): ServerTimeMs {
  const slot = slotsStartedBy(timetable, later(fromMs, -plan.soundMs));
  const startMs = startOf(timetable, slot);
  return startMs === undefined ? fromMs : later(startMs, plan.soundMs);
}

function nextQuietMs({ timetable, plan }: Slots, fromMs: ServerTimeMs): ServerTimeMs {
  const { soundMs } = plan;
  for (let slot = Math.max(0, slotsStartedBy(timetable, fromMs) - 1); ; slot++) {
    const [startMs, endMs] = [startOf(timetable, slot), endOfSlot(timetable, slot)];
    if (startMs === undefined || endMs === undefined) return fromMs;
    const quietMs = endMs - startMs - soundMs;
    const waitMs = ({ ms, share }: typeof AFTER_BEEPS) => Math.min(ms, share * quietMs);
    const firstMs = later(startMs, soundMs + waitMs(AFTER_BEEPS));
    if (fromMs <= firstMs) return firstMs;
    // A short beep bears less echo than a long one, so in open air a slot has one call.
    if (plan.kind !== 'open' && fromMs <= later(endMs, -waitMs(BEFORE_BEEPS))) return fromMs;
  }
}
