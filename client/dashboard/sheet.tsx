import { useSignalEffect } from '@preact/signals';
import { useRef } from 'preact/hooks';
import type { RoomView } from '../../shared/protocol/room-view.ts';
import { Invitation } from './invitation.tsx';
import { sheet } from './navigation.ts';
import { SHORTCUTS } from './shortcuts.ts';

/** The QR code or the explainer, over whatever else is on the screen. */
export function Sheet({ room }: { room: RoomView }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useSignalEffect(() => {
    if (!sheet.value) dialog.current?.close();
    else if (!dialog.current?.open) dialog.current?.showModal();
  });
  const close = () => {
    sheet.value = undefined;
  };
  return (
    <dialog ref={dialog} class="card" aria-label="For the audience" onClose={close}>
      <button type="button" class="close" onClick={close}>
        Close
      </button>
      {sheet.value === 'join' && <Invitation room={room} />}
      {sheet.value === 'explainer' && <Explainer />}
    </dialog>
  );
}

function Explainer() {
  return (
    <div class="explainer">
      <h2>Choosing leaders with nothing but beeps</h2>
      <p>
        <b>The goal.</b> Elect some phones as <i>members</i>, so that no two members are neighbours
        and every other phone has a member next to it. That is a <i>maximal independent set</i>, or
        MIS.
      </p>
      <p>
        <b>The catch.</b> In each time slot a phone can only beep or listen. A listener learns that
        someone beeped, but not who, nor how many.
      </p>
      <p>
        <b>The trick.</b> Phones toss coins to decide when to beep, and give way when they hear a
        rival. This screen only watches: the phones decide.
      </p>
      <ul class="keys">
        {Object.entries(SHORTCUTS).map(([key, [label]]) => (
          <li key={key}>
            <kbd>{key}</kbd> {label}
          </li>
        ))}
      </ul>
    </div>
  );
}
