import { lastOf } from '../../lists.ts';
import type { Link } from '../graph/graph.ts';
import type { Output } from '../model/problem.ts';
import type { NodeState } from '../model/state.ts';
import type {
  ChannelCounts,
  RecordOf,
  RunGraph,
  RunRecord,
  Verdict,
  Watchers,
} from './recording.ts';
import type { Medium } from './run-settings.ts';
import { outputAt, stateAt } from './slot-columns.ts';
import { type FirstStable, type RunEvent, Story } from './story.ts';

export type RunStatus = 'preparing' | 'running' | 'finished' | 'interrupted';

interface RunLabel {
  algorithm: string;
  /** The ready-made run that it is. */
  scenario?: string;
  medium: Medium;
  /** What a simulated run ran on, if not the simulated medium of a live room. */
  model?: RecordOf<'header'>['model'];
  startedAt: string;
}

/** A line of `GET /runs`. Of a damaged recording nothing is known but its `damage`. */
export interface RunListing extends Partial<RunLabel> {
  id: string;
  status: RunStatus;
  nodes: number;
  /** The verdict of the last slot. */
  valid: boolean;
  firstStable?: FirstStable;
  damage?: string;
}

export interface RunPhase extends RunLabel {
  id: string;
  status: RunStatus;
  paused: boolean;
  /** By sound: the run stands still, for a roll call or for more lanes. */
  held?: boolean;
  /** By sound: how many phones wait to be let in. */
  latecomers?: number;
  /** The room's phones that take no part, and why. */
  watching?: Watchers;
  /** 0 until the roll call has set it. */
  slotMs: number;
  /** Why the run was interrupted. */
  error?: string;
  /** What the host should know of the run, such as a crash that it will not reach. */
  notes?: string[];
}

/**
 * Where a run stands: the answer of `GET /runs/:id`.
 * @example const isLed = (view: RunView) => Object.values(view.states).includes('mis');
 */
export interface RunView extends RunPhase, Omit<Verdict, 'conflicts' | 'uncovered'> {
  seed: string | number;
  /** How many slots have been judged. */
  slot: number;
  /** By sound: how long a slot's sound lasts. */
  soundMs?: number;
  states: Record<string, NodeState>;
  /** For an MIS, whether the node is a member. */
  outputs: Record<string, Output>;
  edges: [string, string][];
  conflicts: [string, string][];
  uncovered: string[];
  channel: ChannelCounts;
  /** What has happened, in the words that the projector shows. Of a long run, the latest 200. */
  events: RunEvent[];
}

export const NO_CHANNEL_USE: ChannelCounts = {
  listened: 0,
  missed: 0,
  falseAlarms: 0,
  beepsToHear: 0,
  skipped: 0,
  deaf: 0,
};

const NO_VERDICT: Verdict = {
  valid: false,
  stableAtSlot: null,
  stableAfterS: null,
  complete: false,
  doubtful: false,
  conflicts: [],
  uncovered: [],
};

export function linksOf(graph: RunGraph, nodeCount: number): Link[] {
  if (!graph.clique) return graph.links;
  const links: Link[] = [];
  for (let a = 0; a < nodeCount; a++) for (let b = a + 1; b < nodeCount; b++) links.push({ a, b });
  return links;
}

/** Keeps the latest slots of a live run. A slot that comes again replaces its first verdict. */
export function addSlot<Slot extends { slot: number }>(
  slots: Slot[],
  slot: Slot,
  most: number,
): void {
  if (lastOf(slots)?.slot === slot.slot) slots.pop();
  slots.push(slot);
  if (slots.length > most) slots.shift();
}

/** The latest record of each kind: all that is needed to say where a run stands. */
export class RunDigest {
  header?: RecordOf<'header'>;
  readonly nodes: RecordOf<'node'>[] = [];
  graph?: RecordOf<'graph'>;
  slot?: RecordOf<'slot'>;
  watching?: RecordOf<'watching'>;
  end?: RecordOf<'end'>;
  readonly story = new Story();

  add(record: RunRecord): void {
    this.story.add(record);
    if (record.type === 'watching') this.watching = record;
    if (record.type === 'header') this.header = record;
    if (record.type === 'node') this.nodes[record.seat] = record;
    if (record.type === 'graph') this.graph = record;
    if (record.type === 'slot') this.slot = record;
    if (record.type === 'end') this.end = record;
  }

  view(phase: RunPhase, seed: string | number): RunView {
    const { nodes, graph, slot } = this;
    const name = (index: number) => nodes[index]?.name ?? String(index);
    const { conflicts, uncovered, ...verdict } = slot?.verdict ?? NO_VERDICT;
    return {
      ...phase,
      ...verdict,
      watching: phase.watching ?? this.watching?.watching ?? [],
      events: [...this.story.events],
      seed,
      slot: slot ? slot.slot + 1 : 0,
      soundMs: graph?.soundMs,
      states: Object.fromEntries(
        nodes.map((node) => [node.name, slot ? stateAt(slot, node.seat) : 'asleep']),
      ),
      outputs: Object.fromEntries(
        nodes.map(({ name, seat }) => [name, slot ? outputAt(slot, seat) : null]),
      ),
      edges: graph ? linksOf(graph, nodes.length).map(({ a, b }) => [name(a), name(b)]) : [],
      conflicts: conflicts.map(([a, b]) => [name(a), name(b)]),
      uncovered: uncovered.map(name),
      channel: slot?.channel ?? NO_CHANNEL_USE,
    };
  }
}
