import type { ComponentChildren } from 'preact';
import { connection, room } from '../state/feed.ts';
import { failure, notice } from '../state/messages.ts';

interface Props {
  headline: ComponentChildren;
  tone?: string;
  /** Under the headline. */
  detail?: ComponentChildren;
  /** At the top right. */
  corner?: ComponentChildren;
  caption: ComponentChildren;
  children: ComponentChildren;
}

/** A headline, a picture and one caption. What the host must be told takes the caption's place. */
export function Frame({ headline, tone, detail, corner, caption, children }: Props) {
  const offline = connection.value === 'offline' && 'The server is out of reach. Reconnecting…';
  const message = offline || failure.value || notice.value;
  return (
    <>
      <header>
        <h1 data-tone={tone} aria-live="polite">
          {headline}
        </h1>
        <div class="corner">{corner}</div>
        <p>{detail}</p>
      </header>
      <main>{children}</main>
      <footer>
        <p class={message ? 'caption message' : 'caption'} role="status">
          {message || caption}
        </p>
        <p class="room-code">
          <span>Room</span> {room.value!.code}
        </p>
      </footer>
    </>
  );
}
