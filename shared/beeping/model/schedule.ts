import { lastOf } from '../../lists.ts';
import type { Random } from '../../random.ts';
import type { Input } from './inputs.ts';
import { RuleError, type RunRules } from './rules.ts';

type Event = 'wake' | 'crash' | 'join' | 'link' | 'unlink';

const LAST_SLOT = 10_000_000;
const STAGGER_SLOTS = 50;
const MOVE_SLOTS = 1000;
const MEMBER = 'member';
const NEEDED_MEMBER = 'needed-member';
const PERCENT = /^\d+(\.\d+)?%$/;

const isMemberWord = (name: string) => name === MEMBER || name === NEEDED_MEMBER;
export const isScheduleWord = (name: string) => isMemberWord(name) || PERCENT.test(name);

/** The nodes of a run. A schedule may also call each by the name of its place in the graph. */
interface Named {
  names: readonly string[];
  graphNames?: readonly string[];
}

/** The slot in which each node wakes, or null if it waits for a beep or for the host. */
export function wakeSlots(text: string, nodes: Named, random: Random): (number | null)[] {
  const { names } = nodes;
  const [, kind, argument] = /^(together|staggered|beep|host)(?::(.*))?$/s.exec(text.trim()) ?? [];
  if (kind === 'staggered') {
    const spread = argument === undefined ? STAGGER_SLOTS : parseSlot(argument, 'wake');
    return names.map(() => Math.floor(random() * spread));
  }
  if (kind === 'beep') {
    const starters = argument?.split(',').map((name) => indexOf(name.trim(), nodes, 'wake')) ?? [0];
    return names.map((_, node) => (starters.includes(node) ? 0 : null));
  }
  if (kind && argument === undefined) return names.map(() => (kind === 'host' ? null : 0));
  if (!text.includes('@')) {
    throw new RuleError(
      'wake',
      `There is no wake schedule "${text}". Give together, staggered, staggered:SLOTS, beep, ` +
        'beep:NAME, host, or a list such as 0@5,1@20.',
    );
  }
  const slots = eventSlots(text, nodes, random, 'wake');
  return names.map((_, node) => slots.get(node) ?? 0);
}

/** Reads a list of NAME@SLOT and PERCENT%@SLOT into a slot for each node that it picks. */
export function eventSlots(
  text: string | undefined,
  nodes: Named,
  random: Random,
  what: Event,
): Map<number, number> {
  const { names } = nodes;
  const slots = new Map<number, number>();
  for (const entry of text?.split(',') ?? []) {
    const [, who, when] = /^\s*(.+?)\s*@([^@]*)$/s.exec(entry) ?? [];
    if (who === undefined || when === undefined) {
      throw new RuleError(what, `Write each ${what} as NAME@SLOT or 10%@SLOT, not "${entry}".`);
    }
    const slot = parseSlot(when, what);
    if (PERCENT.test(who) && !names.includes(who)) {
      const free = [...names.keys()].filter((node) => !slots.has(node));
      const percent = Number.parseFloat(who);
      if (percent > 100) throw new RuleError(what, `A ${what} can pick 100% at most, not ${who}.`);
      const count = Math.min(free.length, Math.ceil((percent * names.length) / 100));
      for (let picked = 0; picked < count; picked++) {
        const at = Math.floor(random() * free.length);
        slots.set(free[at]!, slot);
        free[at] = lastOf(free)!;
        free.pop();
      }
    } else if (what !== 'crash' || !isMemberWord(who) || names.includes(who)) {
      slots.set(indexOf(who, nodes, what), slot);
    }
  }
  return slots;
}

/** The `member@SLOT` and `needed-member@SLOT` entries, in order. A node that bears such a name comes first. */
export function memberCrashesIn(crash = '', names: readonly string[]) {
  return [...crash.matchAll(/(?:^|,)\s*((?:needed-)?member)\s*@\s*(\d+)/g)]
    .filter(([, who]) => !names.includes(who!))
    .map(([, who, slot]) => ({ slot: Number(slot), needed: who === NEEDED_MEMBER }))
    .sort((a, b) => a.slot - b.slot);
}

export function memberSlots(crash: string | undefined, names: readonly string[]): number[] {
  return memberCrashesIn(crash, names).map(({ slot }) => slot);
}

/** The nodes that a run's rules name, and one that they do not. */
export function namesIn({ wake = '', crash, join, link, unlink, input = {} }: RunRules): string[] {
  const entries = [wake.replace(/^\s*beep:/, ''), crash, join, link, unlink].join().split(/,|--/);
  const scheduled = entries
    .map((entry) => entry.replace(/@[^@]*$/, '').trim())
    .filter((name) => !name.endsWith('%') && !isMemberWord(name));
  return [...new Set(['', ...scheduled, ...Object.keys(input)])];
}

function parseSlot(text: string, what: Event): number {
  if (/^\s*\d+\s*$/.test(text) && Number(text) <= LAST_SLOT) return Number(text);
  throw new RuleError(
    what,
    `The slot of each ${what} is a whole number from 0 to ${LAST_SLOT}, not "${text}".`,
  );
}

export interface EdgeEvent {
  slot: number;
  ends: [number, number];
  /** Or else it goes. */
  appears: boolean;
}

/** The `link` and `unlink` entries, in the order of their slots. */
export function edgeEvents(rules: RunRules, nodes: Named): EdgeEvent[] {
  const events = (['link', 'unlink'] as const).flatMap((what) =>
    (rules[what]?.split(',') ?? []).map((entry) => {
      const [, edge, when] = /^\s*(.+--.+?)\s*@([^@]*)$/s.exec(entry) ?? [];
      if (edge === undefined || when === undefined) {
        throw new RuleError(what, `Write each ${what} as NAME--NAME@SLOT, not "${entry}".`);
      }
      return {
        slot: parseSlot(when, what),
        ends: endsOf(edge, nodes, what),
        appears: what === 'link',
      };
    }),
  );
  return events.sort((a, b) => a.slot - b.slot);
}

/** A name may hold two dashes itself, so each place at which the text could be cut is tried. */
function endsOf(edge: string, nodes: Named, what: Event): [number, number] {
  const cuts = [...edge.matchAll(/(?=--)/g)].map(({ index }) => [
    edge.slice(0, index).trim(),
    edge.slice(index! + 2).trim(),
  ]);
  const isNode = (name: string) => nodes.names.includes(name) || nodes.graphNames?.includes(name);
  const [a, b] = (cuts.find((cut) => cut.every(isNode)) ?? cuts[0]!).map((name) =>
    indexOf(name, nodes, what),
  );
  if (a === b) throw new RuleError(what, `An edge needs two nodes, and "${edge}" names one twice.`);
  return [a!, b!];
}

/** The last slot in which the nodes move, or 0 if they stay. */
export function lastMoveSlot({ move, moveSlots = MOVE_SLOTS }: RunRules): number {
  return move ? moveSlots : 0;
}

/** Of the events that no node's plan holds: a member's crash, and changes of the graph. */
export function lastUnplannedSlot(rules: RunRules, names: readonly string[]): number {
  const edgeSlots = [rules.link, rules.unlink].flatMap((list) =>
    list ? [...list.matchAll(/@\s*(\d+)\s*(?=,|$)/g)].map(([, slot]) => Number(slot)) : [],
  );
  return Math.max(lastMoveSlot(rules), ...memberSlots(rules.crash, names), ...edgeSlots);
}

export function changesGraph({ link, unlink, move }: RunRules): boolean {
  return Boolean(link || unlink || move);
}

/** The input of each node that has one. */
export function inputsByNode(
  { input = {} }: RunRules,
  nodes: Named,
): Map<number, NonNullable<Input>> {
  const entries = Object.entries(input);
  if (entries.length === 0) return new Map();
  // A file may give each of a million nodes its input.
  const indices = new Map(nodes.names.map((name, node) => [name, node]));
  return new Map(
    entries.map(([name, value]) => [indices.get(name) ?? indexOf(name, nodes, 'input'), value]),
  );
}

function indexOf(name: string, { names, graphNames = [] }: Named, what: Event | 'input'): number {
  const node = (names.includes(name) ? names : graphNames).indexOf(name);
  if (node >= 0) return node;
  const some = names.slice(0, 5).join(', ') + (names.length > 5 ? ', ...' : '');
  const subject = what === 'input' ? 'An input is for' : `The ${what} schedule names`;
  throw new RuleError(what, `${subject} "${name}", but the nodes are: ${some}.`);
}
