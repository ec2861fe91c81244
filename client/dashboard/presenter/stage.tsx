import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { NodeState } from '../../../shared/beeping/model/state.ts';
import { emojiOf } from '../../../shared/protocol/emblem.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';
import { type DrawnGraph, Layout } from '../graph/layout.ts';
import { LABEL_PX, placeLabels } from './labels.ts';
import { spread } from './spread.ts';

/** The view's rem, in the pixels of a screen of 1920 by 1080. No text is smaller. */
const REM_PX = 28;
const MOST_NAMED = 24;
/** Under this, the number after a picture has no room. */
const NUMBERED_RADIUS_PX = 32;

export interface NodeLook {
  state: NodeState;
  /** In place of the state's, and of the node's picture. */
  colour?: string;
  mark?: string;
  beeped?: boolean;
  flawed?: boolean;
}

interface Props {
  graph: DrawnGraph;
  looks: readonly NodeLook[];
  conflicts?: readonly (readonly [number, number])[];
  /** The names of those that the caption is about. */
  spotlight?: readonly string[];
}

/** The graph, as large as its box allows. */
export function Stage(props: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const [[width, height], setSize] = useState([0, 0]);
  useLayoutEffect(() => {
    const element = holder.current!;
    const observer = new ResizeObserver(() => {
      const scale = REM_PX / Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
      setSize([element.clientWidth * scale, element.clientHeight * scale]);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return (
    <div
      ref={holder}
      class="stage"
      role="img"
      aria-label={`Graph of ${props.graph.nodes.length} nodes`}
    >
      {width > 0 && props.graph.nodes.length > 0 && (
        <Drawing {...props} width={width} height={height} />
      )}
    </div>
  );
}

function Drawing({
  graph,
  looks,
  conflicts = [],
  spotlight = [],
  width,
  height,
}: Props & { width: number; height: number }) {
  const { nodes, links } = graph;
  const [layout] = useState(() => new Layout());
  const namesAll = nodes.length <= MOST_NAMED;
  // A view of the lobby comes five times a second, and mostly with the same seats.
  const shape = useMemo(
    () => JSON.stringify([nodes.map(({ name }) => name), graph.positions ?? links]),
    [graph],
  );
  const { points, radius } = useMemo(() => {
    layout.setGraph(graph);
    while (layout.relax());
    return spread(layout.places, width, height, namesAll ? 1.5 * LABEL_PX : 0);
  }, [shape, width, height]);

  const lit = [...nodes.keys()].filter((at) => spotlight.includes(nodes[at]!.name));
  const named = [...lit, ...(namesAll ? nodes.keys() : [])];
  const texts = new Map(named.map((at) => [at, shownName(nodes[at]!.name)]));
  const labels = placeLabels(texts, { points, radius, width, height });
  const pathOf = (pairs: readonly (readonly [number, number])[]) =>
    pairs
      .map(
        ([a, b]) =>
          points[a] && points[b] && `M${points[a].x} ${points[a].y}L${points[b].x} ${points[b].y}`,
      )
      .join('');
  const isThere = (at: number) => looks[at]?.state !== 'away';
  const live = links
    .filter(({ a, b }) => isThere(a) && isThere(b))
    .map(({ a, b }) => [a, b] as const);

  return (
    <svg
      viewBox={`0 0 ${width} ${height}`}
      aria-hidden="true"
      style={{ '--radius': `${radius}px` }}
    >
      <path class="links" d={pathOf(live)} />
      <path class="conflicts" d={pathOf(conflicts)} />
      {nodes.map((node, at) => (
        <g key={node.name} transform={`translate(${points[at]!.x} ${points[at]!.y})`}>
          <Node
            node={node}
            look={looks[at] ?? { state: 'away' }}
            radius={radius}
            isLit={lit.includes(at)}
          />
        </g>
      ))}
      {labels.map(({ x, y, text }) => (
        <text key={`${x} ${y}`} class="name" x={x} y={y} font-size={LABEL_PX}>
          {text}
        </text>
      ))}
    </svg>
  );
}

interface NodeProps {
  node: DrawnGraph['nodes'][number];
  look: NodeLook;
  radius: number;
  isLit: boolean;
}

/** A member is square, so that colour is never alone. */
function Node({ node, look: { state, colour, mark, beeped, flawed }, radius, isLit }: NodeProps) {
  const emblem = radius < NUMBERED_RADIUS_PX ? emojiOf(node.emblem) : node.emblem;
  const picture = emblemOf({ name: node.name, emblem });
  const shapeOf = (half: number) => ({
    x: -half,
    y: -half,
    width: 2 * half,
    height: 2 * half,
    rx: state === 'mis' ? 0.3 * half : half,
  });
  const cross = 0.8 * radius;
  return (
    <g class="node" data-state={state} data-flawed={flawed}>
      {(isLit || beeped) && (
        <rect class={`${isLit ? 'spot' : ''} ${beeped ? 'beep' : ''}`} {...shapeOf(1.2 * radius)} />
      )}
      <rect class="body" {...shapeOf(radius)} style={{ fill: colour }} />
      <text font-size={Math.max(REM_PX, radius * (picture === emojiOf(emblem) ? 1.15 : 0.8))}>
        {mark || picture}
      </text>
      {state === 'away' && (
        <path d={`M${-cross} ${-cross}L${cross} ${cross}M${cross} ${-cross}L${-cross} ${cross}`} />
      )}
    </g>
  );
}
