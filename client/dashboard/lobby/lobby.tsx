import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { command } from '../state/api.ts';
import { readyCount } from '../state/commands.ts';
import { chosenGraph } from '../state/draft.ts';
import { JoinCode } from '../widgets/join-code.tsx';
import { Arrivals, EmptyRoom, NetworkHints } from './arrivals.tsx';
import { RunForm } from './run-form.tsx';
import { hasMap, MapControls, SeatingMap } from './seating-map.tsx';

export function Lobby({ room }: { room: RoomView }) {
  const { nodes, measured, rollCall } = room;
  return (
    <div class="lobby">
      <section class="card">
        <h2 data-step="1">Scan to join</h2>
        <JoinCode room={room} />
      </section>
      <section class="card">
        <div class="row">
          <h2 data-step="2">Roll call</h2>
          <p class="end soft" role="status">
            {rollCall === 'running' && <b>Quiet, please. </b>}
            {nodes.length} here, {readyCount.value} ready for sound
          </p>
        </div>
        {nodes.length === 0 ? (
          <EmptyRoom />
        ) : hasMap(room) ? (
          <SeatingMap room={room} />
        ) : (
          <Arrivals nodes={nodes} />
        )}
        <Faults nodes={nodes} />
        {nodes.every(({ status }) => status === 'bot') && <NetworkHints />}
        <MapControls room={room} />
        <div class="row host-only">
          <button
            type="button"
            disabled={readyCount.value === 0 || rollCall === 'running'}
            onClick={() => command('POST', '/room/roll-call')}
          >
            {rollCall === 'running' ? 'Calling…' : 'Call the roll'}
          </button>
          <p class="soft note">
            {measured
              ? chosenGraph.value === ''
                ? `Links: ${measured.linkCount}. Dashed ones are unsure.`
                : 'Drag a phone to correct its seat.'
              : 'The phones beep in turn, to learn where each one sits.'}
          </p>
        </div>
      </section>
      <RunForm room={room} />
    </div>
  );
}

/** One line for each kind of fault, so that the host can tell the hall what to do. */
function Faults({ nodes }: Pick<RoomView, 'nodes'>) {
  const messages = new Set(nodes.flatMap(({ message }) => message ?? []));
  return [...messages].map((message) => {
    const names = nodes.filter((node) => node.message === message).map(({ name }) => name);
    return (
      <p key={message} class="bad note">
        {names.length > 3 ? `${names.length} nodes` : names.join(', ')}: {message}
      </p>
    );
  });
}
