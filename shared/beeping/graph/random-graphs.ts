import { type Random, shuffled } from '../../random.ts';

type Edge = [number, number];

/** Every labelled tree is equally likely: this decodes a random Prüfer sequence. */
export function* randomTree(nodes: number, random: Random): Generator<Edge> {
  if (nodes < 2) return;
  const sequence = Int32Array.from({ length: nodes - 2 }, () => random() * nodes);
  const degrees = new Int32Array(nodes).fill(1);
  for (const node of sequence) degrees[node]!++;
  let scanned = degrees.indexOf(1);
  let leaf = scanned;
  for (const node of sequence) {
    yield [leaf, node];
    if (--degrees[node]! === 1 && node < scanned) leaf = node;
    else leaf = scanned = degrees.indexOf(1, scanned + 1);
  }
  yield [leaf, nodes - 1];
}

/**
 * Pairs the ends of the edges at random, and draws again those that would make a loop or a double
 * edge. After Steger and Wormald, 1999: close to uniform while the degree is small.
 */
export function* randomRegular(nodes: number, degree: number, random: Random): Generator<Edge> {
  // A dense graph is the complement of a sparse one, which is far easier to pair up.
  const dense = 2 * degree >= nodes;
  let keys: Set<number> | undefined;
  while (!keys) keys = pairUp(nodes, dense ? nodes - 1 - degree : degree, random);
  if (!dense) {
    for (const key of keys) yield [Math.floor(key / nodes), key % nodes];
    return;
  }
  for (let a = 0; a < nodes; a++) {
    for (let b = a + 1; b < nodes; b++) if (!keys.has(a * nodes + b)) yield [a, b];
  }
}

const MOST_IDLE_ROUNDS = 20;

/** Undefined if the last ends cannot be paired. */
function pairUp(nodes: number, degree: number, random: Random): Set<number> | undefined {
  const keys = new Set<number>();
  let ends = Array.from({ length: nodes * degree }, (_, end) => end % nodes);
  for (let idle = 0; ends.length > 0; ) {
    const order = shuffled(ends, random);
    ends = [];
    for (let at = 0; at < order.length; at += 2) {
      const [a, b] = [order[at]!, order[at + 1]!];
      const key = Math.min(a, b) * nodes + Math.max(a, b);
      if (a === b || keys.has(key)) ends.push(a, b);
      else keys.add(key);
    }
    if (ends.length === order.length && ++idle > MOST_IDLE_ROUNDS) return undefined;
  }
  return keys;
}
