import type { Signal } from '@preact/signals';
import { useRef, useState } from 'preact/hooks';
import type { Position } from '../../../shared/beeping/graph/scaling.ts';
import { useCanvas } from '../../look/canvas.ts';
import type { Playhead } from '../state/playhead.ts';
import type { DrawnGraph } from './layout.ts';
import { Scene } from './scene.ts';

interface Props {
  graph: DrawnGraph;
  playhead?: Playhead;
  /** The name of the node that was last clicked. */
  selected?: Signal<string | undefined>;
  /** Told where on the map a node was dropped. */
  onMove?(name: string, position: Position): void;
  /** Told of a click, on the node of this index or on none. It then sets `selected` itself. */
  onClick?(index: number | undefined, x: number, y: number): void;
  /** One that outlasts this view, so that the nodes keep their places. */
  scene?: Scene;
}

/** A click that slips by less than this is no drag. */
const DRAG_PX = 5;

export function GraphView({ graph, playhead, selected, onMove, onClick, scene: given }: Props) {
  const [own] = useState(() => new Scene());
  const scene = given ?? own;
  const canvas = useCanvas((surface, nowMs) => {
    const moment = {
      graph,
      judged: playhead?.calmSlot.value,
      sounding: playhead?.slot.value,
      selected: selected?.value,
    };
    scene.paint(surface, moment, nowMs);
  });

  const gesture = useRef({ x: 0, y: 0, moved: false }).current;

  function grab({ offsetX, offsetY, pointerId }: PointerEvent) {
    Object.assign(gesture, { x: offsetX, y: offsetY, moved: false });
    scene.dragged = scene.nodeAt(offsetX, offsetY);
    canvas.current?.setPointerCapture(pointerId);
    if (selected && !onClick) selected.value = graph.nodes[scene.dragged ?? -1]?.name;
  }

  function drag({ offsetX, offsetY }: PointerEvent) {
    gesture.moved ||= Math.hypot(offsetX - gesture.x, offsetY - gesture.y) > DRAG_PX;
    if (gesture.moved) scene.dragTo(offsetX, offsetY);
  }

  function drop() {
    const { dragged = -1 } = scene;
    const position = gesture.moved && scene.positionOf(dragged);
    if (position) onMove?.(graph.nodes[dragged]!.name, position);
    if (!gesture.moved) onClick?.(scene.dragged, gesture.x, gesture.y);
    scene.dragged = undefined;
  }

  return (
    <div class="canvas graph" role="img" aria-label={`Graph of ${graph.nodes.length} nodes`}>
      <canvas
        ref={canvas}
        class="draggable"
        onPointerDown={grab}
        onPointerMove={drag}
        onLostPointerCapture={drop}
      />
    </div>
  );
}
