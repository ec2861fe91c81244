import { useMemo } from 'preact/hooks';
import { linksOf } from '../../../shared/beeping/records/run-view.ts';
import type { NodeSummary } from '../../../shared/protocol/room-view.ts';
import type { Roster } from '../state/timeline.ts';
import { type DrawnGraph, LARGEST_DRAWN_CLIQUE } from './layout.ts';

/** A run's graph. */
export function useDrawnGraph({ nodes, graph }: Roster): DrawnGraph {
  return useMemo(() => {
    const clique = graph?.clique ?? false;
    const isDrawn = graph && !(clique && nodes.length > LARGEST_DRAWN_CLIQUE);
    const links = isDrawn ? linksOf(graph, nodes.length) : [];
    return { nodes, clique, links, positions: graph?.positions };
  }, [nodes, graph]);
}

/** The lobby's phones on their seats, with these links. */
export function useSeatedGraph(
  nodes: readonly NodeSummary[],
  links?: readonly { a: string; b: string }[],
): DrawnGraph {
  return useMemo(() => {
    const shown = nodes.filter(({ status }) => status === 'ready' || status === 'testing');
    const indices = new Map(shown.map(({ name }, index) => [name, index]));
    return {
      nodes: shown,
      positions: shown.map(({ position }) => position ?? null),
      links: (links ?? [])
        .filter(({ a, b }) => indices.has(a) && indices.has(b))
        .map((link) => ({ ...link, a: indices.get(link.a)!, b: indices.get(link.b)! })),
      clique: false,
    };
  }, [nodes, links]);
}
