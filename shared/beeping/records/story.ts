import { memberSlots } from '../model/schedule.ts';
import { definitionIn } from './definition.ts';
import type { RecordOf, RunRecord } from './recording.ts';
import { stateAt } from './slot-columns.ts';
import { counted, listed, whyLostForGood, whyUpset } from './story-words.ts';

const MOST_EVENTS = 200;
/** By sound, the slots that are under way are played before a crash takes hold. */
const CRASH_WITHIN_SLOTS = 4;

export interface RunEvent {
  slot: number;
  text: string;
  /** The names of the nodes that it is about. */
  nodes: string[];
  /** It says nothing of how the run stands, so a caption soon drops it. */
  aside?: true;
  /** It says that the algorithm cannot recover. */
  final?: true;
}

export interface FirstStable {
  slots: number;
  nodes: number;
  beepsPerNode: number;
}

type Slot = RecordOf<'slot'>;

/** What ended a stable state, until the next one. */
interface Upset {
  slot: number;
  /** The last slot before it. */
  before: Slot;
  /** The sentence on who went, if somebody did. */
  loss?: Told;
}

/** Tells what happens in a run from its records alone, so a live run and its recording tell the same. */
export class Story {
  events: RunEvent[] = [];
  firstStable?: FirstStable;
  #header?: RecordOf<'header'>;
  readonly #nodes: RecordOf<'node'>[] = [];
  #watching = new Map<string, string>();
  /** The slot in which the host crashed each of these. */
  readonly #crashes = new Map<string, number>();
  #now: Progress = { beeps: 0, isLost: false };
  /** As things stood before the latest slot, which may come again with more reports. */
  #before = this.#now;
  #ofLatestSlot: RunEvent[] = [];

  add(record: RunRecord): void {
    if (record.type === 'header') this.#header = record;
    else if (record.type === 'node') this.#nodes[record.seat] = record;
    else if (record.type === 'watching') this.#noteWatching(record);
    else if (record.type === 'slot' && this.#header) this.#noteSlot(record);
    else if (record.type === 'action' && record.action.action === 'crash') {
      this.#crashes.set(record.action.node, record.slot);
    }
  }

  #noteWatching({ slot, watching }: RecordOf<'watching'>): void {
    const news = watching.filter(
      ({ name, code }) => code !== 'crashed' && this.#watching.get(name) !== code,
    );
    this.#watching = new Map(watching.map(({ name, code }) => [name, code]));
    for (const reason of new Set(news.map((one) => one.reason))) {
      const nodes = news.filter((one) => one.reason === reason).map(({ name }) => name);
      const text = `${listed(nodes)} ${nodes.length > 1 ? 'are' : 'is'} not playing. ${reason}`;
      this.#keep([{ slot, text, nodes, aside: true }]);
    }
  }

  #noteSlot(slot: Slot): void {
    if (slot.slot !== this.#now.last?.slot) this.#before = this.#now;
    else if (this.#ofLatestSlot.length > 0) {
      this.events = this.events.filter((event) => !this.#ofLatestSlot.includes(event));
    }
    const { last, beeps, firstStable } = this.#before;
    this.#now = { ...this.#before, last: slot };
    if (!firstStable) this.#now.beeps = beeps + slot.actions.split('b').length - 1;
    const told = [...(last ? this.#comingsAndGoings(last, slot) : []), ...this.#turns(slot)];
    this.#ofLatestSlot = told.map((event) => ({ slot: slot.slot, ...event }));
    this.#keep(this.#ofLatestSlot);
    this.firstStable = this.#now.firstStable;
  }

  *#comingsAndGoings(last: Slot, slot: Slot): Generator<Told> {
    if (last.states === slot.states) return;
    const isAway = (record: Slot, seat: number) => stateAt(record, seat) === 'away';
    const came = this.#nodes.filter(({ seat }) => isAway(last, seat) && !isAway(slot, seat));
    const went = this.#nodes.filter(({ seat }) => !isAway(last, seat) && isAway(slot, seat));
    if (came.length > 0) {
      const nodes = came.map(({ name }) => name);
      yield {
        text: `${listed(nodes)} ${came.length > 1 ? 'have' : 'has'} joined the run.`,
        nodes,
        aside: true,
      };
    }
    if (went.length === 0) return;

    const nodes = went.map(({ name }) => name);
    const crashed = went.every((node) => this.#wasCrashed(node, slot.slot));
    const verb = crashed ? (went.length > 1 ? 'were crashed' : 'was crashed') : 'dropped out';
    const role =
      went.length === 1 && stateAt(last, went[0]!.seat) === 'mis' ? `, ${this.#roleOfMember},` : '';
    const loss = `${listed(nodes)}${role} ${verb}.`;
    if (last.verdict.stableAtSlot === null && !this.#now.upset) {
      yield { text: loss, nodes, aside: true };
    } else if (slot.verdict.stableAtSlot !== null && !this.#now.upset) {
      yield { text: `${loss} No other node had to change.`, nodes };
    } else {
      this.#now.upset = { slot: slot.slot, before: last, loss: { text: loss, nodes } };
      yield { text: loss, nodes };
    }
  }

  /** Changes of the verdict. */
  *#turns(slot: Slot): Generator<Told> {
    const { last, upset: earlier, firstStable, isLost } = this.#before;
    const wasStable = last !== undefined && last.verdict.stableAtSlot !== null;
    const definition = definitionIn(this.#header!);
    if (slot.verdict.stableAtSlot !== null) {
      if (wasStable) return;
      const { upset } = this.#now;
      yield firstStable && upset ? this.#mending(upset, slot) : this.#firstSolution(slot);
      this.#now.upset = undefined;
      this.#now.isLost = false;
      return;
    }
    if (wasStable && this.#now.upset === earlier) {
      this.#now.upset = { slot: slot.slot, before: last };
      yield whyUpset(last, slot, this.#nodes);
    }
    const why = !isLost && whyLostForGood(definition, slot, this.#nodes);
    if (!why) return;
    this.#now.isLost = true;
    const loss = this.#now.upset?.loss;
    yield { text: loss ? `${loss.text} ${why}` : why, nodes: loss?.nodes ?? [], final: true };
  }

  #firstSolution(slot: Slot): Told {
    const { problem } = definitionIn(this.#header!);
    const nodes = slot.states.replace(/x/g, '').length;
    const slots = slot.slot + 1;
    this.#now.firstStable = { slots, nodes, beepsPerNode: this.#now.beeps / nodes };
    const members = this.#membersIn(slot);
    const after = `after ${counted(slots, 'slot')}`;
    if (problem.name === 'mis' && members.length > 1) {
      return { text: `${members.length} members were elected, ${after}.`, nodes: [] };
    }
    if (members.length !== 1)
      return { text: `The nodes found a ${problem.title}, ${after}.`, nodes: [] };
    return { text: `${listed(members)} was elected, ${after}.`, nodes: members };
  }

  #mending({ slot: from, before, loss }: Upset, slot: Slot): Told {
    const earlier = new Set(this.#membersIn(before));
    const nodes = this.#membersIn(slot).filter((name) => !earlier.has(name));
    const within = `in ${counted(slot.slot - from, 'slot')}`;
    const mended =
      nodes.length > 0
        ? `${listed(nodes)} took over, ${within}.`
        : `The others settled again, ${within}.`;
    if (!loss) return { text: `The run has mended itself, ${within}.`, nodes };
    return { text: `${loss.text} ${mended}`, nodes: [...loss.nodes, ...nodes] };
  }

  get #roleOfMember(): string {
    return definitionIn(this.#header!).problem.name === 'leader-election'
      ? 'the leader'
      : 'a member';
  }

  #membersIn(slot: Slot): string[] {
    return this.#nodes.filter(({ seat }) => stateAt(slot, seat) === 'mis').map(({ name }) => name);
  }

  #wasCrashed({ name, plan }: RecordOf<'node'>, slot: number): boolean {
    const scheduled = memberSlots(this.#header!.rules.crash, []);
    const dues = [this.#crashes.get(name), plan.crashSlot, ...scheduled];
    return dues.some((due) => due != null && slot >= due && slot <= due + CRASH_WITHIN_SLOTS);
  }

  #keep(events: RunEvent[]): void {
    if (events.length > 0) this.events = [...this.events, ...events].slice(-MOST_EVENTS);
  }
}

type Told = Omit<RunEvent, 'slot'>;

interface Progress {
  last?: Slot;
  /** Of all nodes, up to the first stable slot. */
  beeps: number;
  firstStable?: FirstStable;
  upset?: Upset;
  /** It has been told that the algorithm cannot recover. */
  isLost: boolean;
}
