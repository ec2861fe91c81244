import type { ListedGraph } from './case.ts';

/** The lowest number that names no node. */
export function freeName({ names }: ListedGraph): string {
  let number = 0;
  while (names.includes(String(number))) number++;
  return String(number);
}

export function withNode({ names, edges }: ListedGraph, name: string): ListedGraph {
  return { names: [...names, name], edges };
}

export function withoutNode({ names, edges }: ListedGraph, node: number): ListedGraph {
  const renumbered = (other: number) => (other > node ? other - 1 : other);
  return {
    names: names.filter((_, other) => other !== node),
    edges: edges
      .filter((edge) => !edge.includes(node))
      .map(([a, b]) => [renumbered(a), renumbered(b)]),
  };
}

export function withEdgeToggled({ names, edges }: ListedGraph, a: number, b: number): ListedGraph {
  const others = edges.filter((edge) => !(edge.includes(a) && edge.includes(b)));
  return { names, edges: others.length < edges.length ? others : [...edges, [a, b]] };
}
