import type { LeftOut } from '../../protocol/node-events.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import type { HoldPolicy } from './hold-policy.ts';
import type { RosterEntry } from './roster-entry.ts';
import type { RunContext } from './scheduler.ts';

/** Those who watch a run by sound: who waits to enter it, and what each has been told. */
export class Latecomers {
  readonly #context: RunContext;
  readonly #calibrator: Calibrator;
  readonly #policy: HoldPolicy;
  #waiting: RoomNode[] = [];
  #heldFor: RoomNode[] = [];
  #reasons = new Map<RoomNode, LeftOut>();

  constructor(context: RunContext, calibrator: Calibrator, policy: HoldPolicy) {
    this.#context = context;
    this.#calibrator = calibrator;
    this.#policy = policy;
    context.roster.recorder.on('news', (record) => {
      if (record.type === 'slot') this.#policy.noteSlot(record);
    });
  }

  /** How many the run would be held for. */
  get count(): number {
    return this.#policy.worthAHold(this.#waiting).length;
  }

  reasonFor(node: RoomNode): LeftOut | undefined {
    return this.#reasons.get(node);
  }

  /** Looks at who is watching now, and tells those whose reason has changed. True if any has. */
  review(): boolean {
    const { admission, roster, brief } = this.#context;
    const { latecomers, unfit } = admission.onlookers(roster);
    const before = this.#reasons;
    const reasons = new Map(unfit);
    for (const node of latecomers) reasons.set(node, 'not-measured');
    for (const node of this.#policy.worthAHold(latecomers)) reasons.set(node, 'late');
    this.#waiting = latecomers;
    this.#reasons = reasons;
    const concerned = new Set([...before.keys(), ...reasons.keys()]);
    const changed = [...concerned].filter((node) => before.get(node) !== reasons.get(node));
    for (const node of changed) brief(node);
    return changed.length > 0;
  }

  /** Those who wait and need no roll call. `fits` is told the index that each would get. */
  measured(fits = (_node: RoomNode, _index: number) => true): RoomNode[] {
    const known = this.#inTouch.filter((node) => this.#calibrator.knows(node));
    const { roster, admission } = this.#context;
    const players = roster.players.map(({ node }) => node);
    const indices = roster.indicesFor(admission.withKnownLinks(known, players));
    return [...indices].filter(([node, index]) => fits(node, index)).map(([node]) => node);
  }

  enrol(nodes: readonly RoomNode[], firstSlot: number): RosterEntry[] {
    for (const node of nodes) {
      this.#policy.noteEntry(node);
      this.#reasons.delete(node);
    }
    this.#waiting = this.#waiting.filter((node) => !nodes.includes(node));
    return this.#context.roster.enrol(nodes, firstSlot);
  }

  /** Undefined if the run should go on. `relinks`: a new map would give new links. */
  needForHold({ relinks }: { relinks: boolean }): { measure: boolean } | undefined {
    if (relinks && this.#policy.isDueForMove) return { measure: true };
    const nobodyPlays = this.#context.roster.players.length === 0;
    if (!this.#policy.isDueFor(this.#inTouch, nobodyPlays)) return undefined;
    return { measure: this.measured().length < this.#inTouch.length };
  }

  /** A hold counts as a try only for those who are in touch as it begins. */
  holdBegins(): void {
    this.#heldFor = this.#inTouch;
  }

  /** Call it once the run stands still. Gives those who can enter after it. */
  async duringHold({ measure }: { measure: boolean }): Promise<RoomNode[]> {
    if (measure && this.#calibrator.lobby.soundNodes.length > 0) await this.#calibrator.call();
    this.#policy.noteHold(this.#heldFor);
    this.review();
    return this.measured();
  }

  get #inTouch(): RoomNode[] {
    return this.#waiting.filter((node) => !node.outOfTouch);
  }
}
