import { randomStream } from '../../random.ts';
import { type Point, pairsWithin, pointsInSquare } from '../graph/disk.ts';
import { edgesOf, type Graph, graphOf, neighboursOf } from '../graph/graph.ts';
import type { RunSetting } from './planning.ts';
import { RuleError } from './rules.ts';
import { type EdgeEvent, edgeEvents, lastMoveSlot } from './schedule.ts';

type Setting = Pick<RunSetting, 'rules' | 'names' | 'graphNames' | 'seed'>;

/** A run's graph, as its rules link and unlink edges and move its nodes. */
export class ChangingGraph {
  /** One for each entry that found its edge as it wanted it already. */
  readonly notes: string[] = [];
  readonly #names: readonly string[];
  readonly #first: Graph;
  readonly #events: EdgeEvent[];
  /** The latest entry for each edge. It holds wherever the nodes move. */
  readonly #decided = new Map<string, EdgeEvent>();
  readonly #wander?: (slot: number) => Iterable<[number, number]>;
  readonly #lastMoveSlot: number;
  #graph: Graph;

  /** Throws if the nodes are to move, and the graph is no disk graph. */
  constructor(graph: Graph, setting: Setting) {
    const { rules, names, seed } = setting;
    this.#names = names;
    this.#first = this.#graph = graph;
    this.#events = edgeEvents(rules, setting);
    this.#lastMoveSlot = lastMoveSlot(rules);
    if (rules.move) this.#wander = wandering(graph, rules.move, seed);
  }

  /** Ask as each slot begins. Gives the graph if it is another from this slot on. */
  changeAt(slot: number): Graph | undefined {
    const moves = slot > 0 && slot <= this.#lastMoveSlot;
    if (!moves && (this.#events[0]?.slot ?? Infinity) > slot) return undefined;
    while (this.#events[0]?.slot === slot) this.#decide(this.#events.shift()!);

    const natural = this.#wander?.(Math.min(slot, this.#lastMoveSlot)) ?? edgesOf(this.#first);
    const kept = [...natural].filter((ends) => !this.#decided.has(keyOf(ends)));
    const linked = [...this.#decided.values()]
      .filter(({ appears }) => appears)
      .map(({ ends }) => ends);
    const graph = graphOf(this.#first.names, [...kept, ...linked]);
    if (hasSameEdges(graph, this.#graph)) return undefined;
    this.#graph = graph;
    return graph;
  }

  #decide(event: EdgeEvent): void {
    const { slot, ends, appears } = event;
    this.#decided.set(keyOf(ends), event);
    if (neighboursOf(this.#graph, ends[0]).includes(ends[1]) !== appears) return;
    const pair = ends.map((node) => this.#names[node]).join(' and ');
    this.notes.push(
      `${pair} were ${appears ? 'already' : 'not'} linked in slot ${slot}, so nothing changed.`,
    );
  }
}

function keyOf([a, b]: readonly [number, number]): string {
  return a < b ? `${a} ${b}` : `${b} ${a}`;
}

function hasSameEdges(a: Graph, b: Graph): boolean {
  const isSame = (one: Int32Array, other: Int32Array) =>
    one.every((value, at) => value === other[at]);
  return isSame(a.offsets, b.offsets) && isSame(a.neighbours, b.neighbours);
}

/** Gives the edges in any slot. Each node goes straight on in a random direction, and bounces off the sides. */
function wandering({ names, radius }: Graph, speed: number, seed: Setting['seed']) {
  if (radius === undefined) {
    throw new RuleError(
      'move',
      'Only the nodes of a generated disk graph can move. Give one, such as disk:100,0.2.',
    );
  }
  const starts = pointsInSquare(names.length, randomStream(seed, 'graph'));
  const random = randomStream(seed, 'move');
  const angles = starts.map(() => 2 * Math.PI * random());
  const bounced = (place: number) => Math.abs(place - 2 * Math.round(place / 2));
  return (slot: number) => {
    const points = starts.map(([x, y], node): Point => {
      const [way, angle] = [slot * speed, angles[node]!];
      return [bounced(x + way * Math.cos(angle)), bounced(y + way * Math.sin(angle)), 0];
    });
    return pairsWithin(points, radius);
  };
}
