import { randomStream } from '../../../shared/random.ts';
import { type Case, isConnected, plainSchedule } from './cases.ts';
import type { Examiner, Failure } from './examiner.ts';
import { drawSeed } from './search.ts';
import { type Edge, graphsUpTo } from './small-graphs.ts';

/** The graphs that are tried in place of any larger one. */
const TINY_NODES = 3;

/**
 * Looks for a smaller case with the same kind of fault, until none is left or the work is spent. A
 * rare fault needs many seeds to show again, so each round that finds none tries four times as many.
 */
export function shrink(examiner: Examiner, found: Failure, work: number): Failure {
  const mostWork = examiner.work + work;
  const random = randomStream(found.tried.seed, 'shrink');
  let smallest = found;

  function firstFailure(candidates: readonly Case[], seeds: number): Failure | undefined {
    for (const candidate of candidates) {
      for (let tries = 0; tries < seeds && examiner.work < mostWork; tries++) {
        const seed = tries === 0 ? candidate.seed : drawSeed(random);
        const { failure } = examiner.examine({ ...candidate, seed });
        if (failure?.kind === found.kind) return failure;
      }
    }
    return undefined;
  }

  for (let seeds = 1; examiner.work < mostWork; ) {
    const candidates = [...smallerThan(smallest.tried)].filter(isPlayable);
    if (candidates.length === 0) break;
    const smaller = firstFailure(candidates, seeds);
    if (smaller) smallest = smaller;
    else seeds *= 4;
  }
  return smallest;
}

/** The greatest steps come first. */
function* smallerThan(tried: Case): Generator<Case> {
  const { nodeCount, edges, wakeSlots, crashes, arbitraryStart } = tried;
  for (const graph of graphsUpTo(Math.min(TINY_NODES, nodeCount - 1))) {
    yield { ...tried, ...graph, ...plainSchedule(graph.nodeCount) };
  }
  if (arbitraryStart) yield { ...tried, arbitraryStart: false };
  if (wakeSlots === 'beep' || wakeSlots.some(Boolean))
    yield { ...tried, wakeSlots: Array(nodeCount).fill(0) };
  for (let node = nodeCount - 1; node >= 0; node--) yield withoutNode(tried, node);
  for (const crash of crashes)
    yield { ...tried, crashes: crashes.filter((other) => other !== crash) };
  for (const edge of edges) yield { ...tried, edges: edges.filter((other) => other !== edge) };

  for (const crash of crashes) {
    for (const slot of earlierThan(crash.slot).filter(Boolean)) {
      yield { ...tried, crashes: crashes.map((one) => (one === crash ? { ...one, slot } : one)) };
    }
  }
  if (wakeSlots === 'beep') return;
  const firstSlot = Math.min(...wakeSlots);
  if (firstSlot > 0) yield { ...tried, wakeSlots: wakeSlots.map((slot) => slot - firstSlot) };
  for (const [node, wakeSlot] of wakeSlots.entries()) {
    for (const slot of earlierThan(wakeSlot)) {
      yield { ...tried, wakeSlots: wakeSlots.map((one, other) => (other === node ? slot : one)) };
    }
  }
}

function earlierThan(slot: number): number[] {
  return [...new Set([0, 1, Math.floor(slot / 2), slot - 1])].filter(
    (one) => one >= 0 && one < slot,
  );
}

function withoutNode(tried: Case, gone: number): Case {
  const { nodeCount, edges, wakeSlots, crashes } = tried;
  const renumbered = (node: number) => (node > gone ? node - 1 : node);
  return {
    ...tried,
    nodeCount: nodeCount - 1,
    edges: edges
      .filter((edge) => !edge.includes(gone))
      .map(([a, b]): Edge => [renumbered(a), renumbered(b)]),
    wakeSlots: wakeSlots === 'beep' ? wakeSlots : wakeSlots.filter((_, node) => node !== gone),
    crashes: crashes
      .filter(({ node }) => node !== gone)
      .map(({ node, slot }) => ({ node: renumbered(node), slot })),
  };
}

/** No algorithm could pass if no node were left, or if no beep could reach a sleeper. */
function isPlayable(tried: Case): boolean {
  return (
    tried.nodeCount > tried.crashes.length && (tried.wakeSlots !== 'beep' || isConnected(tried))
  );
}
