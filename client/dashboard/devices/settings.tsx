import { useRef, useState } from 'preact/hooks';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { attempt, command, request } from '../state/api.ts';

const configure = (changes: Partial<RoomView>) => command('PATCH', '/room', changes);

function deleteRoom(): void {
  if (!confirm('Delete this room, with all its past runs and studies? This cannot be undone.'))
    return;
  void attempt(async () => {
    await request('DELETE', '/room');
    location.assign('host');
  });
}

/** Applies as it moves, with one request under way at a time so that the last position wins. */
export function Dial({
  label,
  setting,
  value,
  range,
}: {
  label: string;
  setting: 'reach' | 'volume' | 'nearest';
  value: number;
  range: { min: number; max: number; step: number };
}) {
  const [held, setHeld] = useState<number>();
  const queue = useRef({ wanted: value, sent: Promise.resolve() }).current;
  function move(wanted: number) {
    setHeld(wanted);
    queue.wanted = wanted;
    queue.sent = queue.sent.then(() =>
      queue.wanted === wanted ? configure({ [setting]: wanted }) : undefined,
    );
  }
  return (
    <label class="dial">
      {label}
      <input
        type="range"
        {...range}
        value={held ?? value}
        onInput={(event) => move(event.currentTarget.valueAsNumber)}
        onBlur={() => setHeld(undefined)}
      />
    </label>
  );
}

export function Settings({ room }: { room: RoomView }) {
  const choice = (label: string, setting: 'profile' | 'origin', options: string[]) => (
    <label>
      {label}
      <select
        value={room[setting]}
        onChange={(event) => configure({ [setting]: event.currentTarget.value })}
      >
        {options.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </select>
    </label>
  );
  const bots = room.nodes.filter(({ status }) => status === 'bot').length;
  return (
    <section class="card settings">
      <h2>Room</h2>
      {choice('Address', 'origin', room.origins)}
      {choice('Sound', 'profile', room.profiles)}
      <Dial
        label="Volume"
        setting="volume"
        value={room.volume}
        range={{ min: 0.01, max: 1, step: 0.01 }}
      />
      <label>
        Longest slot, ms
        <input
          key={room.maxSlotMs}
          type="number"
          min={100}
          placeholder="auto"
          defaultValue={room.maxSlotMs ?? ''}
          onChange={(event) => configure({ maxSlotMs: Number(event.currentTarget.value) || null })}
        />
      </label>
      <label>
        Bots
        <input
          key={bots}
          type="number"
          min={0}
          defaultValue={bots}
          onChange={(event) =>
            command('PUT', '/room/bots', { count: Number(event.currentTarget.value) })
          }
        />
      </label>
      <button
        type="button"
        aria-pressed={room.locked}
        onClick={() => configure({ locked: !room.locked })}
      >
        {room.locked ? 'Unlock the room' : 'Lock the room'}
      </button>
      <button
        type="button"
        aria-pressed={room.hideNames}
        onClick={() => configure({ hideNames: !room.hideNames })}
      >
        {room.hideNames ? 'Show typed names' : 'Hide typed names'}
      </button>
      {room.oneOfMany && (
        <button type="button" onClick={deleteRoom}>
          Delete this room
        </button>
      )}
    </section>
  );
}
