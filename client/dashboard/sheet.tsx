import { useEffect, useRef } from 'preact/hooks';
import type { RoomView } from '../../shared/protocol/room-view.ts';
import { Explainer } from './explainer.tsx';
import { sheet } from './state/navigation.ts';
import { JoinCode } from './widgets/join-code.tsx';

/** The QR code or the explainer, over whatever else is on the screen. */
export function Sheet({ room }: { room: RoomView }) {
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const before = document.activeElement as HTMLElement | null;
    button.current?.focus();
    return () => before?.focus();
  }, []);
  const close = () => {
    sheet.value = undefined;
  };
  // iOS 15 has no dialog element. The one button keeps the focus, as a modal dialog would.
  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') close();
    if (event.key === 'Tab') event.preventDefault();
  }
  return (
    <div class="sheet">
      <div
        class="card"
        role="dialog"
        aria-modal="true"
        aria-label="For the audience"
        onKeyDown={onKeyDown}
      >
        <button ref={button} type="button" class="close" onClick={close}>
          Close
        </button>
        {sheet.value === 'join' && <JoinCode room={room} />}
        {sheet.value === 'explainer' && <Explainer />}
      </div>
    </div>
  );
}
