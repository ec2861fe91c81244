import { useEffect, useState } from 'preact/hooks';
import { BACK_WITHIN_MS } from '../../../shared/limits.ts';

/** A socket shows no warning about a new certificate, and cannot follow a server to a new address. */
export function Offline() {
  const [isLong, setLong] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setLong, BACK_WITHIN_MS, true);
    return () => clearTimeout(timer);
  }, []);
  return (
    <p class="banner" role="alert">
      {isLong
        ? 'Still offline. Reload this page, or scan the QR code again.'
        : 'Offline. Reconnecting…'}
    </p>
  );
}
