import { useState } from 'preact/hooks';
import type { TunnelView } from '../../../shared/protocol/room-view.ts';
import { attempt, command, hostKey } from '../state/api.ts';

export function PublicLink({ state, trouble }: TunnelView) {
  const open = () => command('PUT', '/tunnel');
  const close = () => command('DELETE', '/tunnel');
  return (
    <div class="hosting">
      <div role="status">
        {state === 'off' && <p class="soft note">For any network, and no warning:</p>}
        {state === 'opening' && <p class="note">Opening a public link. It takes half a minute…</p>}
        {trouble && <p class="bad note">{trouble}</p>}
        {state === 'failed' && <p class="note">The link above still works on this network.</p>}
      </div>
      <div class="row">
        {(state === 'off' || state === 'failed') && (
          <button type="button" onClick={open}>
            {state === 'off' ? 'Get a public link' : 'Try again'}
          </button>
        )}
        {state !== 'off' && (
          <button type="button" onClick={close}>
            {state === 'open' ? 'Close the public link' : 'Cancel'}
          </button>
        )}
      </div>
    </div>
  );
}

/** The address bar has lost the key, so that a projector does not show it. */
export function KeepTheLink() {
  const [copied, setCopied] = useState(false);
  const copy = () =>
    attempt(async () => {
      await navigator.clipboard.writeText(`${location.href}#key=${hostKey}`);
      setCopied(true);
    });
  return (
    <div class="hosting">
      <p class="soft note" role="status">
        {copied
          ? 'Copied. Keep it private: whoever has it controls this room.'
          : 'This room stays until you delete it. Keep its dashboard link, to come back.'}
      </p>
      <button type="button" onClick={copy}>
        Copy the dashboard link
      </button>
    </div>
  );
}
