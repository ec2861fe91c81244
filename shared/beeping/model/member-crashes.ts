import { lazyStream, type Random } from '../../random.ts';
import { neededMembers } from './needed.ts';
import type { RunSetting } from './planning.ts';
import { memberCrashesIn } from './schedule.ts';
import type { NodeState } from './state.ts';

/** The `member@SLOT` entries of a crash schedule. No plan can hold them, since the run decides who. */
export class MemberCrashes {
  readonly slots: readonly number[];
  /** One for each crash that found no member. */
  readonly notes: string[] = [];
  readonly #entries: ReturnType<typeof memberCrashesIn>;
  readonly #random: Random;
  #done = 0;

  constructor({ rules, names, seed }: Pick<RunSetting, 'rules' | 'names' | 'seed'>) {
    this.#entries = memberCrashesIn(rules.crash, names);
    this.slots = this.#entries.map(({ slot }) => slot);
    this.#random = lazyStream(seed, 'member');
  }

  /** The nodes to crash as this slot begins. Asking again for the same slot gives none. */
  dueAt(
    slot: number,
    states: () => readonly NodeState[],
    neighboursOf: (node: number) => Iterable<number>,
  ): number[] {
    const picked: number[] = [];
    for (; (this.slots[this.#done] ?? Infinity) <= slot; this.#done++) {
      const left = states().map((state, node) => (picked.includes(node) ? 'away' : state));
      const needed = this.#entries[this.#done]!.needed ? neededMembers(left, neighboursOf) : [];
      const members =
        needed.length > 0 ? needed : [...left.keys()].filter((node) => left[node] === 'mis');
      if (members.length > 0) picked.push(members[Math.floor(this.#random() * members.length)]!);
      else this.notes.push(`No node was a member in slot ${slot}, so none crashed.`);
    }
    return picked;
  }
}
