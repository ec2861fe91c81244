import { lazyStream, type Random } from '../../random.ts';
import type { RunSetting } from './planning.ts';
import { memberSlots } from './schedule.ts';
import type { NodeState } from './state.ts';

/** The `member@SLOT` entries of a crash schedule. No plan can hold them, since the run decides who. */
export class MemberCrashes {
  readonly slots: readonly number[];
  /** One for each crash that found no member. */
  readonly notes: string[] = [];
  readonly #random: Random;
  #done = 0;

  constructor({ rules, names, seed }: Pick<RunSetting, 'rules' | 'names' | 'seed'>) {
    this.slots = memberSlots(rules.crash, names);
    this.#random = lazyStream(seed, 'member');
  }

  /** The nodes to crash as this slot begins. Asking again for the same slot gives none. */
  dueAt(slot: number, states: () => readonly NodeState[]): number[] {
    const picked: number[] = [];
    for (; (this.slots[this.#done] ?? Infinity) <= slot; this.#done++) {
      const members = states().flatMap((state, node) =>
        state === 'mis' && !picked.includes(node) ? [node] : [],
      );
      if (members.length > 0) picked.push(members[Math.floor(this.#random() * members.length)]!);
      else this.notes.push(`No node was a member in slot ${slot}, so none crashed.`);
    }
    return picked;
  }
}
