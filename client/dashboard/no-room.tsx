import { useEffect, useState } from 'preact/hooks';
import { hasManyRooms } from '../site.ts';
import { attempt, makeRoom, roomCode } from './state/api.ts';

/** For a dashboard that has no key, or whose room is gone. */
export function NoRoom() {
  const [mayMakeOne, setMayMakeOne] = useState<boolean>();
  useEffect(() => void hasManyRooms().then(setMayMakeOne), []);
  if (mayMakeOne) return <NewRoom />;
  return (
    <p class="empty">
      {mayMakeOne === false &&
        'The host key is missing or wrong. Open the dashboard link that the server printed.'}
    </p>
  );
}

function NewRoom() {
  const [key, setKey] = useState('');
  const [asking, setAsking] = useState(false);
  async function submit(event: Event) {
    event.preventDefault();
    setAsking(true);
    await attempt(async () => location.assign(await makeRoom(key)));
    setAsking(false);
  }
  return (
    <form class="card new-room" onSubmit={submit}>
      <h2>A room for your lecture</h2>
      {roomCode && (
        <p class="bad">
          This link opens no room. Either the room has been deleted, or the link lacks its key.
        </p>
      )}
      <label>
        Your department's key
        <input
          required
          type="password"
          autocomplete="current-password"
          value={key}
          onInput={(event) => setKey(event.currentTarget.value)}
        />
      </label>
      <button type="submit" class="primary" disabled={asking}>
        New room
      </button>
      <p class="soft">Whoever runs this server has the key. If you have a room, open its link.</p>
    </form>
  );
}
