import { useEffect, useState } from 'preact/hooks';
import type { PhoneScreen } from '../../../shared/phone/screen.ts';
import { hasManyRooms, siteUrl } from '../../site.ts';
import { showAddress } from '../../storage.ts';
import { tabMemory } from '../tab-memory.ts';

export const roomCode = () => location.pathname.split('/').pop()!;

export function JoinForm({ phone }: { phone: PhoneScreen }) {
  const setup = phone.setup.value;
  const [typed, setTyped] = useState(roomCode);
  const refusal = setup.step === 'refused' ? setup : undefined;
  const asksForCode = roomCode() === '' || refusal?.wrongCode;

  function join(event: Event) {
    event.preventDefault();
    // The code goes into the address, so that a reload finds the room again.
    showAddress(`./${encodeURIComponent(typed.replace(/\s/g, ''))}${location.search}`);
    phone.join(roomCode());
  }

  return (
    <form onSubmit={join}>
      {!asksForCode && <div class="logo" />}
      {tabMemory.token && !asksForCode ? (
        <>
          <h1>Welcome back, {tabMemory.name}</h1>
          <p>Your place is kept through a run, and otherwise for two minutes.</p>
        </>
      ) : (
        <>
          <h1>Make your phone part of the algorithm</h1>
          <p>The phones in this room will elect their leaders, with nothing but beeps.</p>
        </>
      )}
      {refusal && (
        <p class="bad" role="alert">
          {refusal.message}
        </p>
      )}
      {asksForCode && (
        <label>
          Room code
          <input
            required
            autocomplete="off"
            autocapitalize="characters"
            spellcheck={false}
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </label>
      )}
      <button type="submit" class="primary">
        Join
      </button>
      <p class="soft small">
        Allow the microphone, so that this phone can hear the others. No audio leaves this device.
      </p>
      {asksForCode && <ForLecturers />}
    </form>
  );
}

function ForLecturers() {
  const [offered, setOffered] = useState(false);
  useEffect(() => void hasManyRooms().then(setOffered), []);
  return offered ? (
    <a class="small" href={siteUrl('host')}>
      Giving the lecture? Make a room
    </a>
  ) : null;
}
