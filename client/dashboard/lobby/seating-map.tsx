import type { Position } from '../../../shared/beeping/graph/scaling.ts';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { Dial } from '../devices/settings.tsx';
import { useSeatedGraph } from '../graph/drawn-graph.ts';
import { GraphView } from '../graph/graph-view.tsx';
import { command } from '../state/api.ts';
import { chosenGraph, edit, NEAR } from '../state/draft.ts';

const TURN_DEG = 15;
const MOST_NEAREST = 12;

export function hasMap({ nodes, measured, rollCall }: RoomView): boolean {
  return nodes.some(({ position }) => position) || (measured !== undefined && rollCall === 'done');
}

function moveNode(name: string, position: Position): void {
  void command('PATCH', `/room/nodes/${encodeURIComponent(name)}`, { position });
}

/** The phones on their seats, with the links that the next run would have. */
export function SeatingMap({ room: { nodes, measured } }: { room: RoomView }) {
  const choice = chosenGraph.value;
  const links = choice === NEAR ? measured?.nearLinks : choice ? undefined : measured?.links;
  const graph = useSeatedGraph(nodes, links);
  return <GraphView graph={graph} onMove={moveNode} />;
}

export function MapControls({ room }: { room: RoomView }) {
  const { measured, nearest, reach } = room;
  if (!measured) return null;
  const turn = (label: string, body: object, sign = label) => (
    <button type="button" aria-label={label} onClick={() => command('PATCH', '/room/map', body)}>
      {sign}
    </button>
  );
  const openAir = chosenGraph.value === '';
  return (
    <>
      <div class="row">
        {chosenGraph.value === NEAR && (
          <Dial
            label={`Neighbours: ${nearest}`}
            setting="nearest"
            value={nearest}
            range={{ min: 1, max: MOST_NEAREST, step: 1 }}
          />
        )}
        {openAir && (
          <Dial
            label="Reach"
            setting="reach"
            value={reach}
            range={{ min: 0, max: 1, step: 0.01 }}
          />
        )}
        {turn('Turn left', { turnDeg: -TURN_DEG }, '↺')}
        {turn('Turn right', { turnDeg: TURN_DEG }, '↻')}
        {turn('Mirror', { mirror: true })}
      </div>
      {openAir && reach < 1 && (
        <div class="row" role="status">
          <p class="bad note">
            A reach under 1 seldom gives a stable MIS: far phones add up, and links near the
            threshold come and go.
          </p>
          <button type="button" onClick={() => edit({ graph: NEAR })}>
            Link the {nearest} nearest
          </button>
        </div>
      )}
    </>
  );
}
