import type { NodeHealth, RoomView } from '../../shared/protocol/room-view.ts';
import { removeNode } from './commands.ts';
import { Settings } from './settings.tsx';

const fixed = (value: number | undefined, unit: string) =>
  value === undefined ? undefined : `${value.toFixed(1)} ${unit}`;

const COLUMNS: Record<string, (health: NodeHealth) => string | undefined> = {
  'Clock bound': ({ clockBoundMs }) => fixed(clockBoundMs, 'ms'),
  Latency: ({ latencyMs }) => fixed(latencyMs, 'ms'),
  'Noise floor': ({ noiseDb }) => fixed(noiseDb, 'dB'),
  Level: ({ levelDb }) => fixed(levelDb, 'dB'),
  Browser: ({ browser }) => browser,
  Transport: ({ transport }) => transport,
};

export function Devices({ room }: { room: RoomView }) {
  return (
    <div class="stack">
      <Settings room={room} />
      <section class="card">
        <h2>Device health</h2>
        {room.nodes.length === 0 ? (
          <p class="empty">Nobody has joined yet.</p>
        ) : (
          <table>
            <thead>
              <tr>
                {['Node', 'Status', ...Object.keys(COLUMNS), 'Action'].map((title) => (
                  <th key={title}>{title}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {room.nodes.map(({ name, emblem, status, message, health }) => (
                <tr key={name}>
                  <th scope="row">
                    {emblem} {name}
                  </th>
                  <td>
                    {status}{' '}
                    {name === room.measured?.slowest && (
                      <span class="tag">Sets the slot length</span>
                    )}
                    {message && <p class="bad">{message}</p>}
                    {health.voiceProcessing && (
                      <p class="bad">Voice processing is on, and may remove beeps.</p>
                    )}
                  </td>
                  {Object.entries(COLUMNS).map(([title, read]) => (
                    <td key={title}>{read(health) ?? '–'}</td>
                  ))}
                  <td>
                    <button
                      type="button"
                      aria-label={`Remove ${name}`}
                      onClick={() => removeNode(name)}
                    >
                      Remove
                    </button>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </section>
    </div>
  );
}
