import type { Signal } from '@preact/signals';
import { useRef, useState } from 'preact/hooks';
import type { Position } from '../../../shared/graph/scaling.ts';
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
}

/** A click that slips by less than this is no drag. */
const DRAG_PX = 5;

export function GraphView({ graph, playhead, selected, onMove }: Props) {
  const [scene] = useState(() => new Scene());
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
    if (selected) selected.value = graph.nodes[scene.dragged ?? -1]?.name;
  }

  function drag({ offsetX, offsetY }: PointerEvent) {
    gesture.moved ||= Math.hypot(offsetX - gesture.x, offsetY - gesture.y) > DRAG_PX;
    if (gesture.moved) scene.dragTo(offsetX, offsetY);
  }

  function drop() {
    const { dragged = -1 } = scene;
    const position = gesture.moved && scene.positionOf(dragged);
    if (position) onMove?.(graph.nodes[dragged]!.name, position);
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
