import { useEffect, useRef } from 'preact/hooks';
import type { RoomView } from '../../shared/protocol/room-view.ts';
import { SHORTCUTS } from './shortcuts.ts';
import { sheet } from './state/navigation.ts';
import { COMPARISON_CAPTION, Comparison, useComparableRuns } from './widgets/comparison.tsx';
import { EXPLANATION_TITLE, Explanation } from './widgets/explanation.tsx';
import { JoinCode } from './widgets/join-code.tsx';

/** The QR code, the explainer or the comparison, over whatever else is on the screen. */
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
        {sheet.value === 'comparison' && <Compared />}
      </div>
    </div>
  );
}

function Explainer() {
  return (
    <>
      <h2>{EXPLANATION_TITLE}</h2>
      <Explanation />
      <ul class="keys">
        {Object.entries(SHORTCUTS).map(([key, [label]]) => (
          <li key={key}>
            <kbd>{key}</kbd> {label}
          </li>
        ))}
      </ul>
    </>
  );
}

function Compared() {
  const runs = useComparableRuns();
  return (
    <>
      <h2>
        This lecture's MIS runs{' '}
        {runs?.[0]?.medium === 'simulated' && <span class="tag">Simulated</span>}
      </h2>
      {runs && <Comparison runs={runs} />}
      <p class="soft">{COMPARISON_CAPTION}</p>
    </>
  );
}
