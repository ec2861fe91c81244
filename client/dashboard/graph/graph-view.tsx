import type { Signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { useCanvas } from '../canvas.ts';
import type { Playhead } from '../playhead.ts';
import type { DrawnGraph } from './layout.ts';
import { Scene } from './scene.ts';

interface Props {
  graph: DrawnGraph;
  playhead?: Playhead;
  /** The name of the node that was last clicked. */
  selected?: Signal<string | undefined>;
}

export function GraphView({ graph, playhead, selected }: Props) {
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

  function grab({ offsetX, offsetY, pointerId }: PointerEvent) {
    scene.dragged = scene.seatAt(offsetX, offsetY);
    canvas.current?.setPointerCapture(pointerId);
    if (selected) selected.value = graph.nodes[scene.dragged ?? -1]?.name;
  }

  return (
    <div class="canvas" role="img" aria-label={`Graph of ${graph.nodes.length} nodes`}>
      <canvas
        ref={canvas}
        class="draggable"
        onPointerDown={grab}
        onPointerMove={({ offsetX, offsetY }) => scene.dragTo(offsetX, offsetY)}
        onLostPointerCapture={() => {
          scene.dragged = undefined;
        }}
      />
    </div>
  );
}
