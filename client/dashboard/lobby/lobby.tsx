import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { command } from '../state/api.ts';
import { readyCount } from '../state/commands.ts';
import { chosenGraph, NEAR } from '../state/draft.ts';
import { JoinCode } from '../widgets/join-code.tsx';
import { Troubles } from '../widgets/troubles.tsx';
import { Arrivals, EmptyRoom, NetworkHints } from './arrivals.tsx';
import { KeepTheLink, PublicLink } from './hosting.tsx';
import { RunForm } from './run-form.tsx';
import { hasMap, MapControls, SeatingMap } from './seating-map.tsx';

export function Lobby({ room }: { room: RoomView }) {
  const { nodes, measured, rollCall } = room;
  return (
    <div class="lobby">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: on a low screen it scrolls, by keyboard too */}
      <section class="card" tabIndex={0}>
        <h2 data-step="1">Scan to join</h2>
        <JoinCode room={room} />
        {room.tunnel && <PublicLink {...room.tunnel} />}
        {room.oneOfMany && <KeepTheLink />}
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
        {rollCall !== 'running' && chosenGraph.value === NEAR && measured?.mapWarning && (
          <p class="bad note" role="status">
            {measured.mapWarning}
          </p>
        )}
        <Troubles nodes={nodes} />
        {nodes.every(({ status }) => status === 'bot') && isOnOwnNetwork(room) && <NetworkHints />}
        <MapControls room={room} />
        <div class="row">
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
                : 'Drag a phone to correct its seat. One in a dashed ring may be wrong.'
              : 'The phones beep in turn, to learn where each one sits.'}
          </p>
        </div>
      </section>
      <RunForm room={room} />
    </div>
  );
}

/** A tunnel or a proxy brings a certificate that phones trust. */
function isOnOwnNetwork({ selfSigned, origin }: RoomView): boolean {
  return selfSigned || origin.startsWith('http:');
}
