import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import type { Link } from '../../../shared/beeping/graph/graph.ts';
import { hopsFrom } from '../../../shared/beeping/graph/hops.ts';
import type { Position } from '../../../shared/beeping/graph/scaling.ts';
import { onSeats, type SeatedLayout } from './seats.ts';

export interface DrawnGraph {
  nodes: readonly { name: string; emblem: string; doubtfulSeat?: boolean }[];
  links: readonly Link[];
  clique: boolean;
  /** Null for a node that is not on the map. With no node on it, the links shape the layout. */
  positions?: readonly (Position | null)[];
}

export interface Place extends SimulationNodeDatum {
  x: number;
  y: number;
}

export const LINK_LENGTH = 60;
/** A larger clique is drawn as a disc, without its links. */
export const LARGEST_DRAWN_CLIQUE = 24;
/** Shared out among a crowd, which would else fly apart into clumps too small to read. */
const TOTAL_REPULSION = 6000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Where the nodes are. Each keeps its place when the links change. */
export class Layout {
  places: Place[] = [];
  /** Set while the nodes are drawn on their seats. */
  seated?: SeatedLayout;
  /** Also of nodes that have gone, since a run begins with none and has them all a moment later. */
  readonly #named = new Map<string, Place>();
  #shape = '';
  readonly #forces = forceSimulation<Place>().alphaDecay(0.06).alphaMin(0.01).stop();

  setGraph(graph: DrawnGraph): void {
    const { nodes, links, clique } = graph;
    const positions = nodes.map((_, index) => graph.positions?.[index] ?? null);
    const seated = positions.some(Boolean) ? onSeats(positions, LINK_LENGTH) : undefined;
    const names = nodes.map(({ name }) => name);
    const shape = JSON.stringify([names, seated ? positions : links.map(({ a, b }) => [a, b])]);
    if (shape === this.#shape) return;
    this.#shape = shape;
    this.seated = seated;
    const fresh = seated?.anchors ?? (clique ? cliquePlaces(nodes.length) : unfoldedPlaces(graph));
    this.places = names.map((name, at) => (!clique && this.#named.get(name)) || { ...fresh[at]! });
    for (const [at, name] of names.entries()) this.#named.set(name, this.places[at]!);
    // These forces know the old nodes by index, and d3 would apply them to the new ones.
    for (const name of ['links', 'x', 'y']) this.#forces.force(name, null);
    this.#forces.nodes(this.places).alpha(clique ? 0 : 1);
    if (seated) this.#holdOnSeats(seated);
    else this.#shapeByLinks(links);
  }

  /** Nodes that sit too close to be told apart are nudged aside. */
  #holdOnSeats({ anchors }: SeatedLayout): void {
    for (const place of this.places) place.fx = place.fy = undefined;
    this.#forces
      .force('apart', null)
      .force('collide', forceCollide(0.36 * LINK_LENGTH))
      .force('x', forceX((_, at) => anchors[at]!.x).strength(0.5))
      .force('y', forceY((_, at) => anchors[at]!.y).strength(0.5));
  }

  #shapeByLinks(links: readonly Link[]): void {
    const springs = links.map(({ a, b }) => ({ source: a, target: b }));
    const repulsion = Math.min(200, TOTAL_REPULSION / this.places.length);
    this.#forces
      .force('links', forceLink(springs).distance(LINK_LENGTH))
      .force('apart', forceManyBody().strength(-repulsion).theta(1.2))
      .force('collide', forceCollide(0.45 * LINK_LENGTH))
      .force('x', forceX().strength(0.02))
      .force('y', forceY().strength(0.04));
  }

  /** Answers whether anything moved. */
  relax(): boolean {
    const moving = this.#forces.alpha() > this.#forces.alphaMin();
    if (moving) this.#forces.tick();
    return moving;
  }

  reserve(name: string, x: number, y: number): void {
    this.#named.set(name, { x, y, fx: x, fy: y });
  }

  pin(index: number, x: number, y: number): void {
    Object.assign(this.places[index] ?? {}, { x, y, fx: x, fy: y });
  }
}

const polar = (radius: number, angle: number): Place => ({
  x: radius * Math.sin(angle),
  y: -radius * Math.cos(angle),
});
const onSpiral = (index: number, spacing: number) =>
  polar(spacing * Math.sqrt(index + 0.5), index * GOLDEN_ANGLE);

function cliquePlaces(count: number): Place[] {
  return Array.from({ length: count }, (_, index) =>
    count > LARGEST_DRAWN_CLIQUE
      ? onSpiral(index, 0.6 * LINK_LENGTH)
      : polar((LINK_LENGTH * Math.max(count, 5)) / 6, (2 * Math.PI * index) / count),
  );
}

/** Forces alone leave a ring or a grid folded, so start from the hops to four far-apart nodes. */
function unfoldedPlaces({ nodes, links }: DrawnGraph): Place[] {
  const neighbours = nodes.map((): number[] => []);
  for (const { a, b } of links) {
    neighbours[a]?.push(b);
    neighbours[b]?.push(a);
  }
  const hopsOf = (start: number) => hopsFrom([start], (index) => neighbours[index] ?? []);
  const farthest = (hops: Map<number, number>, allowed = (_seat: number) => true) =>
    hopsOf([...hops.keys()].reverse().find(allowed) ?? 0);
  const west = farthest(hopsOf(0));
  const east = farthest(west);
  const gap = (one: typeof west, other: typeof west, index: number) =>
    (one.get(index) ?? 0) - (other.get(index) ?? 0);
  const midway = (index: number) => Math.abs(gap(west, east, index)) <= 1;
  const north = farthest(farthest(west, midway), midway);
  const south = farthest(north, midway);
  return nodes.map((_, index) => {
    const { x, y } = onSpiral(index, west.has(index) ? 1 : LINK_LENGTH);
    const [across, down] = [gap(west, east, index), gap(north, south, index)];
    return {
      x: x + ((across + down) * LINK_LENGTH) / 4,
      y: y + ((across - down) * LINK_LENGTH) / 4,
    };
  });
}
