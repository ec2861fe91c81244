import type { PhoneMemory } from '../../shared/phone/platform.ts';
import { store, stored } from '../storage.ts';

const STORED = { token: 'beeproom.token', name: 'beeproom.name' };

/** Kept for this tab, so that a reload is the same node and another tab is not. */
export const tabMemory: PhoneMemory = {
  get name() {
    return new URLSearchParams(location.search).get('name') ?? stored(STORED.name);
  },
  set name(name) {
    store(STORED.name, name);
  },
  get token() {
    return stored(STORED.token);
  },
  set token(token) {
    store(STORED.token, token);
  },
};

const LEFT_BEHIND = 'beeproom.leftBehind';
/** A room may keep its code from one week to the next. */
const LECTURE_MS = 90 * 60_000;

function withBrowserStorage(work: (storage: Storage) => void): void {
  try {
    work(localStorage);
  } catch {
    // With cookies blocked, a new tab is a new node.
  }
}

/**
 * Someone who closes the tab and scans again is the same node. A phone tells a page nothing of its
 * closing, so the page leaves its memory behind whenever it is hidden.
 */
export function outlastClosing(): void {
  withBrowserStorage((storage) => {
    const { path, name, token, atMs } = JSON.parse(storage.getItem(LEFT_BEHIND) ?? '{}');
    if (
      path === location.pathname &&
      Date.now() - atMs < LECTURE_MS &&
      tabMemory.name === undefined
    )
      Object.assign(tabMemory, { name, token });
  });
  const leaveBehind = (isGoing: boolean) =>
    withBrowserStorage((storage) => {
      const { name, token } = tabMemory;
      if (isGoing && token)
        storage.setItem(
          LEFT_BEHIND,
          JSON.stringify({ path: location.pathname, name, token, atMs: Date.now() }),
        );
      else storage.removeItem(LEFT_BEHIND);
    });
  document.addEventListener('visibilitychange', () => leaveBehind(document.hidden));
  addEventListener('pagehide', () => leaveBehind(true));
}
