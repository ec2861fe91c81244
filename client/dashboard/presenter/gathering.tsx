import { useMemo } from 'preact/hooks';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { useSeatedGraph } from '../graph/drawn-graph.ts';
import type { DrawnGraph } from '../graph/layout.ts';
import { QrCode } from '../widgets/join-code.tsx';
import { Frame } from './frame.tsx';
import { Stage } from './stage.tsx';

const SimulatedTag = ({ room }: { room: RoomView }) =>
  room.rehearsal ? <span class="tag">Simulated</span> : null;

/** In rows, in the order in which they came. The rows grow in steps, so that few have to move. */
function useRows({ nodes }: RoomView): DrawnGraph {
  return useMemo(() => {
    const columns = 2 * Math.ceil(Math.sqrt(nodes.length) / 1.7);
    const positions = nodes.map((_, at) => [at % columns, Math.floor(at / columns)] as const);
    return { nodes, positions, links: [], clique: false };
  }, [nodes]);
}

export function Gathering({ room }: { room: RoomView }) {
  const { nodes, joinUrl, origin, selfSigned, locked } = room;
  const ready = nodes.filter(({ status }) => status === 'ready').length;
  const advice = selfSigned
    ? 'At the warning, tap Advanced or Show Details, and go on. Allow nearby devices and the microphone.'
    : 'Turn the volume up, tap Join, and allow the microphone.';
  const looks = nodes.map(
    ({ status }) =>
      ({ state: status === 'ready' || status === 'bot' ? 'inactive' : 'asleep' }) as const,
  );
  return (
    <Frame
      headline="Scan to join"
      detail={origin.replace(/^https?:\/\//, '')}
      corner={
        <>
          <b>
            {nodes.length} here, {ready} ready for sound
          </b>
          <SimulatedTag room={room} />
        </>
      }
      caption={locked ? 'The room is locked.' : advice}
    >
      <QrCode url={joinUrl} />
      <Stage graph={useRows(room)} looks={looks} />
    </Frame>
  );
}

export function Seats({ room, isCalling }: { room: RoomView; isCalling: boolean }) {
  const seated = useSeatedGraph(room.nodes, isCalling ? undefined : room.measured?.nearLinks);
  const rows = useRows(room);
  const graph = seated.positions!.some(Boolean) ? seated : rows;
  return (
    <Frame
      headline={isCalling ? 'Quiet, please' : 'This is where you sit'}
      detail={isCalling ? 'Roll call' : 'Worked out from the chirps alone'}
      corner={<SimulatedTag room={room} />}
      caption={
        isCalling
          ? 'The phones chirp in turn, to learn where each one sits.'
          : 'Find your picture. The lines lead to your neighbours.'
      }
    >
      <Stage graph={graph} looks={graph.nodes.map(() => ({ state: 'inactive' }))} />
    </Frame>
  );
}
