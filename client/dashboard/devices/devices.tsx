import type { NodeSummary, RoomView } from '../../../shared/protocol/room-view.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';
import { removeNode, saveDeviceReport } from '../state/commands.ts';
import { nextSlot } from '../state/draft.ts';
import { Table } from '../widgets/table.tsx';
import { Settings } from './settings.tsx';

const fixed = (value: number | undefined, unit: string) =>
  value === undefined ? undefined : `${value.toFixed(1)} ${unit}`;

export function Devices({ room }: { room: RoomView }) {
  // Bots have no health to show, so they must not push the phones off the screen.
  const nodes = [...room.nodes].sort(
    (a, b) => Number(a.status === 'bot') - Number(b.status === 'bot'),
  );
  return (
    <div class="stack">
      <Settings room={room} />
      <section class="card">
        <div class="row">
          <h2>Device health</h2>
          {!room.rehearsal && (
            <button type="button" class="end" onClick={saveDeviceReport}>
              Save a device report
            </button>
          )}
        </div>
        {nodes.length === 0 ? (
          <p class="empty">Nobody has joined yet.</p>
        ) : (
          <Table
            rows={nodes}
            keyOf={({ name }) => name}
            columns={{
              Node: (node) => `${emblemOf(node)} ${shownName(node.name)}`,
              Status: (node) => <Status node={node} />,
              'Clock error, estimated': ({ health }) => fixed(health.clockBoundMs, 'ms'),
              Latency: ({ health }) => fixed(health.latencyMs, 'ms'),
              'Noise floor': ({ health }) => fixed(health.noiseDb, 'dB'),
              Level: ({ health }) => fixed(health.levelDb, 'dB'),
              Browser: ({ health }) => health.browser,
              Transport: ({ health }) => health.transport,
              Action: ({ name }) => (
                <button
                  type="button"
                  aria-label={`Remove ${name}`}
                  onClick={() => removeNode(name)}
                >
                  Remove
                </button>
              ),
            }}
          />
        )}
      </section>
    </div>
  );
}

function Status({ node }: { node: NodeSummary }) {
  const { name, status, message, health } = node;
  const { slowest, leftOut = [] } = nextSlot.value ?? {};
  return (
    <>
      {status} {name === slowest && <span class="tag">Sets the slot length</span>}
      {leftOut.includes(name) && <span class="tag">Too slow: will watch</span>}
      {health.duplex === false && <p class="soft">Cannot hear while it beeps.</p>}
      {health.maxVolume !== undefined && (
        <p class="soft">Plays softer when it must listen while it beeps.</p>
      )}
      {message && <p class="bad">{message}</p>}
      {health.voiceProcessing && <p class="bad">Voice processing is on, and may remove beeps.</p>}
    </>
  );
}
