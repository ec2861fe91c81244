import { InputError } from '../../input-error.ts';
import { type Random, randomStream, type Seed } from '../../random.ts';
import { pairsWithin, pointsInSquare } from './disk.ts';
import { checkSize, type Graph, type GraphLimits, graphOf, numberedNames } from './graph.ts';
import { randomRegular, randomTree } from './random-graphs.ts';

type Edges = Iterable<[number, number]>;

/** A graph whose size is known before it is built. A random graph gives its expected size. */
interface Outline {
  nodes: number;
  edges: number;
  radius?: number;
  draw(random: Random): Edges;
}

interface Family {
  form: RegExp;
  usage: string;
  outline(first: number, second: number): Outline;
  /** For a size such as `100,8/N`: the outline in which a pair is linked with this chance. */
  byChance?(nodes: number, chance: number): Outline;
}

const COUNT = /^(0*[1-9]\d*)$/;
const COUNT_AND_NUMBER = /^(0*[1-9]\d*),((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)$/;

const TWO_COUNTS = /^(0*[1-9]\d*)[x×](0*[1-9]\d*)$/;
const COUNT_AND_FRACTION = /^(0*[1-9]\d*),(\d+\.?\d*) ?\/ ?(0*[1-9]\d*|n)$/;

const pairsAmong = (nodes: number) => (nodes * (nodes - 1)) / 2;

/** A graph whose k-th edge follows from k. */
function listed(nodes: number, edges: number, edge: (k: number) => [number, number]): Outline {
  return {
    nodes,
    edges,
    *draw() {
      for (let k = 0; k < edges; k++) yield edge(k);
    },
  };
}

function grid(rows: number, columns: number): Outline {
  const nodes = rows * columns;
  return {
    nodes,
    edges: 2 * nodes - rows - columns,
    *draw() {
      for (let node = 0; node < nodes; node++) {
        if ((node + 1) % columns !== 0) yield [node, node + 1];
        if (node + columns < nodes) yield [node, node + columns];
      }
    },
  };
}

function torus(rows: number, columns: number): Outline {
  const nodes = rows * columns;
  return listed(nodes, 2 * nodes, (k) => {
    const node = k % nodes;
    const right = node - (node % columns) + ((node + 1) % columns);
    return [node, k < nodes ? right : (node + columns) % nodes];
  });
}

function tree(nodes: number): Outline {
  return { nodes, edges: nodes - 1, draw: (random) => randomTree(nodes, random) };
}

function regular(nodes: number, degree: number): Outline {
  if (degree >= nodes || (nodes * degree) % 2 === 1) {
    throw new InputError(
      `No graph of ${nodes} nodes has the degree ${degree} at each. The degree must be smaller than the count, and one of them even.`,
    );
  }
  return {
    nodes,
    edges: (nodes * degree) / 2,
    draw: (random) => randomRegular(nodes, degree, random),
  };
}

/** Jumps from edge to edge by geometric gaps, so a sparse graph costs only its edges. */
function gnp(nodes: number, chance: number): Outline {
  if (chance > 1) throw new InputError(`The edge probability is ${chance}. Give one from 0 to 1.`);
  return {
    nodes,
    edges: pairsAmong(nodes) * chance,
    *draw(random) {
      if (chance === 0) return;
      const gap = () => 1 + Math.floor(Math.log1p(-random()) / Math.log1p(-chance));
      let other = gap() - 1;
      for (let node = 1; node < nodes; node++) {
        for (; other < node; other += gap()) yield [other, node];
        other -= node;
      }
    },
  };
}

/** The chance that two uniform points of the unit square lie within r of each other, for r <= 1. */
const chanceWithin = (r: number) => Math.PI * r ** 2 - (8 / 3) * r ** 3 + r ** 4 / 2;

function diskByChance(nodes: number, chance: number): Outline {
  let radius = 0;
  for (let step = 1 / 2; step > 1e-9; step /= 2) {
    if (chanceWithin(radius + step) <= chance) radius += step;
  }
  return disk(nodes, chance > chanceWithin(1) ? Math.SQRT2 : radius);
}

function disk(nodes: number, radius: number): Outline {
  return {
    nodes,
    edges: pairsAmong(nodes) * (radius > 1 ? 1 : chanceWithin(radius)),
    radius,
    draw: (random) => pairsWithin(pointsInSquare(nodes, random), radius),
  };
}

function pairs(nodes: number): Outline {
  if (nodes % 2 === 1) throw new InputError(`${nodes} nodes cannot pair up. Give an even number.`);
  return listed(nodes, nodes / 2, (k) => [2 * k, 2 * k + 1]);
}

const counted = (usage: string, outline: Family['outline']) => ({ form: COUNT, usage, outline });

const FAMILIES = new Map<string, Family>([
  ['clique', counted('clique:30', (n) => gnp(n, 1))],
  ['ring', counted('ring:30', (n) => listed(n, n, (k) => [k, (k + 1) % n]))],
  ['path', counted('path:5', (n) => listed(n, n - 1, (k) => [k, k + 1]))],
  ['star', counted('star:9', (n) => listed(n, n - 1, (k) => [0, k + 1]))],
  ['pairs', counted('pairs:100', pairs)],
  ['grid', { form: TWO_COUNTS, usage: 'grid:6x6', outline: grid }],
  ['torus', { form: TWO_COUNTS, usage: 'torus:5x6', outline: torus }],
  ['tree', counted('tree:40', tree)],
  ['regular', { form: /^(0*[1-9]\d*),(\d+)$/, usage: 'regular:20,3', outline: regular }],
  ['gnp', { form: COUNT_AND_NUMBER, usage: 'gnp:100,0.5', outline: gnp, byChance: gnp }],
  [
    'disk',
    { form: COUNT_AND_NUMBER, usage: 'disk:100,0.2', outline: disk, byChance: diskByChance },
  ],
]);

/** Whether the text has the look of `family:size`. A Windows drive letter does not. */
export function isGraphSpec(text: string): boolean {
  return /^\s*[a-z]{2,}\s*:[^/\\]*(\/ ?(\d+|n)\s*)?$/i.test(text);
}

export function generateGraph(
  spec: string,
  seed: string | number,
  limits: Partial<GraphLimits> = {},
): Graph {
  const [name = '', ...size] = spec.toLowerCase().split(':');
  const family = FAMILIES.get(name.trim());
  if (name.trim() === 'edges') return spelledOut(size.join(':'), limits);
  if (name.trim() === 'near') {
    throw new InputError(
      `"${spec}" links the nearest seats, so it needs a room: a live one, or the room model (--room).`,
      { mistake: { kind: 'needs-seats' } },
    );
  }
  if (!family) {
    const known = [...FAMILIES.values()].map(({ usage }) => usage).join(' ');
    throw new InputError(
      `"${spec}" is not a known graph. Write one like these: ${known} ${SPELLED_OUT}`,
    );
  }
  const sizeText = size
    .join(':')
    .trim()
    .replace(/\s*([,x×])\s*/, '$1');
  const outline = outlineOf(family, sizeText);
  if (!outline) {
    throw new InputError(
      `The size in "${spec}" cannot be read. Write it like ${family.usage}, with one node or more.`,
    );
  }
  const { nodes, edges, radius, draw } = outline;
  checkSize(nodes, edges, limits);
  const graph = graphOf(numberedNames(nodes), draw(randomStream(seed, 'graph')));
  return radius === undefined ? graph : { ...graph, radius };
}

const SPELLED_OUT = 'edges:0-1,1-2,3';

/** The nodes are numbered from 0 to the highest that is named, so a lone number adds nodes with no edge. */
function spelledOut(list: string, limits: Partial<GraphLimits>): Graph {
  if (!/^\d+(-\d+)?(,\d+(-\d+)?)*$/.test(list.replaceAll(' ', ''))) {
    throw new InputError(`The edges "${list}" cannot be read. Write them like ${SPELLED_OUT}.`);
  }
  const entries = list.split(',').map((entry) => entry.split('-').map(Number));
  const nodeCount = 1 + Math.max(...entries.flat());
  checkSize(nodeCount, entries.length, limits);
  return graphOf(
    numberedNames(nodeCount),
    entries.map(([a, b = a]) => [a!, b!] as const),
  );
}

/** The text that `generateGraph` turns into this graph. */
export function spellOut(nodeCount: number, edges: readonly (readonly [number, number])[]): string {
  const last = nodeCount - 1;
  const lone = edges.some((edge) => edge.includes(last)) ? [] : [last];
  return `edges:${[...edges.map((edge) => edge.join('-')), ...lone].join()}`;
}

function outlineOf({ form, outline, byChance }: Family, size: string): Outline | undefined {
  const numbers = form.exec(size);
  if (numbers) return outline(Number(numbers[1]), Number(numbers[2]));
  const [, nodes, degree, among] = COUNT_AND_FRACTION.exec(size) ?? [];
  const chance = Number(degree) / Number(among === 'n' ? nodes : among);
  return nodes === undefined ? undefined : byChance?.(Number(nodes), Math.min(1, chance));
}

export function graphForTrial(graph: string | Graph, seed: Seed): Graph {
  return typeof graph === 'string' ? generateGraph(graph, seed) : graph;
}
