import { useMemo } from 'preact/hooks';
import { encode } from 'uqr';
import type { RoomView } from '../../../shared/protocol/room-view.ts';

export function QrCode({ url }: { url: string }) {
  const { size, path } = useMemo(() => {
    const { size, data } = encode(url, { border: 3 });
    const squares = data.flatMap((row, y) =>
      row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')),
    );
    return { size, path: squares.join('') };
  }, [url]);
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code to join">
      <path d={path} />
    </svg>
  );
}

export function JoinCode({ room }: { room: RoomView }) {
  return (
    <div class="invitation">
      <QrCode url={room.joinUrl} />
      <p class="address">{room.origin.replace(/^https?:\/\//, '')}</p>
      <p class="code">
        <span class="soft">Code</span> {room.code}
      </p>
      {room.locked && <p class="bad">The room is locked.</p>}
      {room.selfSigned && (
        <p class="soft note">
          The browser will warn you, since this laptop made its own certificate. Tap <b>Advanced</b>{' '}
          or <b>Show Details</b>, then go on. No such button? Open the link in Safari or Chrome. If
          Android asks about <b>nearby devices</b>, allow it.
        </p>
      )}
    </div>
  );
}
