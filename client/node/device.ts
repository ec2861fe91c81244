import type { Cancel } from '../../shared/clock/clock.ts';

/** Order matters: most browsers also claim to be the ones after them. */
const BROWSERS = {
  WebView: /; wv\)/,
  Edge: /Edg/,
  Samsung: /SamsungBrowser/,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrom|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  iOS: /iPhone|iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  Linux: /Linux|CrOS/,
};

export function browserName(): string {
  const pick = (table: Record<string, RegExp>) =>
    Object.entries(table).find(([, pattern]) => pattern.test(navigator.userAgent))?.[0] ??
    'unknown';
  const version = /(?:SamsungBrowser|Firefox|FxiOS|CriOS|Chrome|Version(?!\/4\.0))\/(\d{1,4})/.exec(
    navigator.userAgent,
  )?.[1];
  return [pick(BROWSERS), version, 'on', pick(SYSTEMS)].filter(Boolean).join(' ');
}

/** `crypto.randomUUID` is missing on an insecure page, which must still be able to join. */
export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join('-');
}

/** Keeps the screen on. Browsers drop the lock on hiding and may refuse it until the next tap. */
export function keepAwake(): Cancel {
  const listening = new AbortController();
  let lock: WakeLockSentinel | undefined;
  const ask = async () => {
    if (document.hidden || lock?.released === false) return;
    lock = await navigator.wakeLock?.request('screen').catch(() => undefined);
  };
  for (const event of ['visibilitychange', 'click']) {
    document.addEventListener(event, ask, { signal: listening.signal });
  }
  void ask();
  return () => {
    listening.abort();
    void lock?.release();
  };
}
