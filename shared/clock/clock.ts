import type { ServerTimeMs } from './time.ts';

export type Cancel = () => void;

/** The time, and timers on it. A machine's own clock, or the room model's virtual one. */
export interface Clock<Time extends number = number> {
  nowMs(): Time;
  /** With a delay of 0, it calls back as soon as other work that is waiting has been done. */
  after(delayMs: number, callback: () => void): Cancel;
}

export type ServerClock = Clock<ServerTimeMs>;

export function sleep(clock: Clock, delayMs: number): Promise<void> {
  return new Promise((resolve) => clock.after(delayMs, resolve));
}

export function every(clock: Clock, periodMs: number, callback: () => void): Cancel {
  let cancel = clock.after(periodMs, tick);
  function tick() {
    cancel = clock.after(periodMs, tick);
    callback();
  }
  return () => cancel();
}

const POLL_MS = 20;

/** Waits until the condition holds, or the time is up. Says whether it holds. */
export async function waitUntil(
  clock: Clock,
  holds: () => boolean,
  atMostMs = Infinity,
): Promise<boolean> {
  const dueMs = clock.nowMs() + atMostMs;
  while (!holds()) {
    if (clock.nowMs() >= dueMs) return false;
    await sleep(clock, POLL_MS);
  }
  return true;
}

/** A sleep that news can cut short. One task sleeps on it at a time. */
export class Alarm {
  readonly #clock: Clock;
  #wake = () => {};

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  sleep(atMostMs: number): Promise<void> {
    return new Promise((resolve) => {
      const cancel = this.#clock.after(atMostMs, resolve);
      this.#wake = () => {
        cancel();
        resolve();
      };
    });
  }

  wake(): void {
    this.#wake();
  }
}
