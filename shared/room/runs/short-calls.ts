import { later, type ServerTimeMs } from '../../clock/time.ts';
import { endOfSlot, slotsStartedBy, startOf, type Timetable } from '../../clock/timetable.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import type { CallPolicy } from './call-policy.ts';
import type { Latecomers } from './latecomers.ts';
import type { MoveWatch } from './move-watch.ts';
import type { Roster } from './roster.ts';

/** Each brings up to eight anchors, and two calls fit a slot. */
const MOST_AT_ONCE = 12;

/** Where calls go in the quiet of a slot, as shares of it. The beeps' echo fades at first. */
const IN_THE_QUIET = { ofLong: [0.3, 0.7], ofShort: [0.45], longMs: 400 };

interface Parts {
  roster: Roster;
  calibrator: Calibrator;
  latecomers: Latecomers;
  policy: CallPolicy;
  moves: MoveWatch;
}

/** Decides whom a run has measured between its beeps: latecomers, and phones that have changed. */
export class ShortCalls {
  underWay = false;
  readonly #parts: Parts;
  /** The host has marked these. */
  readonly #moved = new Set<RoomNode>();
  #hostLetsIn = false;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  letIn(): void {
    this.#hostLetsIn = true;
  }

  markMoved(node: RoomNode): void {
    this.#parts.calibrator.seating.release(node);
    this.#parts.policy.forget(node);
    this.#moved.add(node);
  }

  /** In a pause, only what the host has asked for is due. `relinks`: a new seat would give new links. */
  due({ paused, relinks }: { paused: boolean; relinks: boolean }): RoomNode[] {
    const { roster, calibrator, latecomers, policy, moves } = this.#parts;
    const byItself = !paused && policy.allowsCall;
    const suspects =
      relinks && !paused ? moves.suspects.map((index) => roster.entries[index]!.node) : [];
    const due = [
      ...this.#moved,
      ...(byItself || this.#hostLetsIn ? latecomers.unmeasured : []),
      ...suspects.filter((node) => policy.mayCallAgain(node, false)),
      ...(byItself ? latecomers.unlinked.filter((node) => policy.mayCallAgain(node, true)) : []),
    ];
    const canCall = (node: RoomNode) =>
      policy.hasTriesLeft(node) && !node.outOfTouch && calibrator.lobby.isReadyForSound(node);
    return [...new Set(due)].filter(canCall).slice(0, MOST_AT_ONCE);
  }

  async call(newcomers: readonly RoomNode[], slots: () => Slots): Promise<void> {
    const { roster, calibrator, policy, moves } = this.#parts;
    this.underWay = true;
    const taken = await calibrator.callBriefly({
      newcomers,
      playing: newcomers.filter((node) => roster.entryOf(node)?.plan),
      onLastTry: newcomers.filter((node) => policy.isOnLastTry(node)),
      nextQuietMs: (fromMs) => nextQuietMs(slots(), fromMs),
    });
    for (const node of newcomers) {
      policy.noteCall(node, taken.has(node));
      if (taken.has(node)) this.#moved.delete(node);
    }
    if (newcomers.some((node) => roster.entryOf(node)?.plan && taken.has(node))) moves.reset();
    this.#hostLetsIn &&= newcomers.length === MOST_AT_ONCE || taken.size < newcomers.length;
    this.underWay = false;
  }
}

interface Slots {
  timetable: Timetable;
  soundMs: number;
}

function nextQuietMs({ timetable, soundMs }: Slots, fromMs: ServerTimeMs): ServerTimeMs {
  for (let slot = Math.max(0, slotsStartedBy(timetable, fromMs) - 1); ; slot++) {
    const [startMs, endMs] = [startOf(timetable, slot), endOfSlot(timetable, slot)];
    if (startMs === undefined || endMs === undefined) return fromMs;
    const quietMs = endMs - startMs - soundMs;
    const shares = quietMs >= IN_THE_QUIET.longMs ? IN_THE_QUIET.ofLong : IN_THE_QUIET.ofShort;
    const moments = shares.map((share) => later(startMs, soundMs + share * quietMs));
    const next = moments.find((momentMs) => momentMs >= fromMs);
    if (next !== undefined) return next;
  }
}
