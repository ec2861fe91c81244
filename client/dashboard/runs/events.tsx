import { shownText } from '../../look/names.ts';
import type { Playhead } from '../state/playhead.ts';

/** The run's story up to the slot that is shown, the latest first. */
export function Events({ playhead }: { playhead: Playhead }) {
  const events = playhead.events.reverse();
  if (events.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls needs the keyboard
    <ol class="card events" aria-label="What happened" tabIndex={0}>
      {events.map(({ slot, text, nodes }) => (
        <li key={`${slot} ${text}`}>
          <span class="soft">{slot}</span> {shownText(text, nodes)}
        </li>
      ))}
    </ol>
  );
}
