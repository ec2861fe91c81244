import type { LeftOut } from '../../protocol/node-events.ts';
import type { RoomNode } from '../devices/device.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import type { Survey } from '../survey/survey.ts';
import type { CallPolicy } from './call-policy.ts';
import type { RunContext } from './scheduler.ts';

/** Those who watch a run by sound: who waits to enter it, and what each has been told. */
export class Latecomers {
  readonly #context: RunContext;
  readonly #survey: Survey;
  readonly #policy: CallPolicy;
  #waiting: RoomNode[] = [];
  #reasons = new Map<RoomNode, LeftOut>();

  constructor(context: RunContext, survey: Survey, policy: CallPolicy) {
    this.#context = context;
    this.#survey = survey;
    this.#policy = policy;
  }

  /** How many the room still means to let in. */
  get count(): number {
    return this.#waiting.filter((node) => this.#reasons.get(node) === 'late').length;
  }

  /** Those who wait, are in touch, and must be measured first. */
  get unmeasured(): RoomNode[] {
    const measured = this.measured();
    const { roster } = this.#context;
    const hasAnIndex = roster.indicesFor(this.#inTouch);
    return this.#inTouch.filter((node) => hasAnIndex.has(node) && !measured.includes(node));
  }

  /** Those who watch because no link of theirs would work, which their owners may have mended since. */
  get unlinked(): RoomNode[] {
    const nodes = [...this.#reasons.keys()];
    return nodes.filter((node) => this.#reasons.get(node) === 'no-link' && !node.device.outOfTouch);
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
    // Its owner needs a while to read the advice, before another call can find anything new.
    for (const [node, reason] of unfit) {
      if (reason === 'no-link' && !this.#policy.hasBeenTried(node.device))
        this.#policy.noteCall(node.device);
    }
    const measured = new Set(latecomers.filter((node) => this.#survey.knows(node.device)));
    for (const node of latecomers) {
      reasons.set(
        node,
        measured.has(node) || this.#policy.hasTriesLeft(node.device) ? 'late' : 'not-measured',
      );
    }
    this.#waiting = latecomers;
    this.#reasons = reasons;
    const concerned = new Set([...before.keys(), ...reasons.keys()]);
    const changed = [...concerned].filter((node) => before.get(node) !== reasons.get(node));
    for (const node of changed) brief(node);
    return changed.length > 0;
  }

  /** Those who wait and need no call. `fits` is told the index that each would get. */
  measured(fits = (_node: RoomNode, _index: number) => true): RoomNode[] {
    const known = this.#inTouch.filter((node) => this.#survey.knows(node.device));
    const { roster, admission } = this.#context;
    const players = roster.players.map(({ node }) => node);
    const indices = roster.indicesFor(admission.withKnownLinks(known, players));
    return [...indices].filter(([node, index]) => fits(node, index)).map(([node]) => node);
  }

  enrol(nodes: readonly RoomNode[], firstSlot: number): RosterEntry[] {
    for (const node of nodes) {
      this.#policy.forget(node.device);
      this.#reasons.delete(node);
    }
    this.#waiting = this.#waiting.filter((node) => !nodes.includes(node));
    return this.#context.roster.enrol(nodes, firstSlot);
  }

  get #inTouch(): RoomNode[] {
    return this.#waiting.filter((node) => !node.device.outOfTouch);
  }
}
