import type { LocalTimeMs, ServerTimeMs } from './time.ts';

export interface Ping {
  sentMs: LocalTimeMs;
  serverMs: ServerTimeMs;
  receivedMs: LocalTimeMs;
}

/** Two quartz clocks, each within the usual 100 ppm. */
const MAX_DRIFT = 200e-6;
/** Over a shorter span, jitter in the fastest trips outweighs drift. */
const DRIFT_SPAN_MS = 20_000;
/** Drift changes far more slowly than pings come, and fitting it costs more than all else here. */
const DRIFT_FIT_EVERY_MS = 4000;
const MEMORY_MS = 120_000;
/** Browsers coarsen `performance.now()`, some to a whole millisecond. */
const TICK_MS = 1;

/**
 * Estimates the server's clock from pings. No trip takes less than no time, so each ping boxes the
 * offset in from both sides. The estimate is the line through the middle of the tightest box.
 */
export class ClockEstimator {
  #pings: Ping[] = [];
  #anchorMs = 0;
  #offsetMs = 0;
  #drift = 0;
  #driftFitMs = -Infinity;

  /** Pings in use. It falls to 1 when either clock has jumped, as after a sleep. */
  get pingCount(): number {
    return this.#pings.length;
  }

  add(ping: Ping): void {
    const [lowMs, highMs] = this.#box(ping.receivedMs, 0, MAX_DRIFT);
    const jumped =
      ping.serverMs - ping.receivedMs > highMs + 2 * TICK_MS ||
      ping.serverMs - ping.sentMs < lowMs - 2 * TICK_MS;
    this.#pings = jumped ? [] : this.#pings.filter((old) => old.sentMs > ping.sentMs - MEMORY_MS);
    this.#pings.push(ping);

    this.#anchorMs = ping.receivedMs;
    const spanMs = ping.sentMs - this.#pings[0]!.sentMs;
    if (spanMs < DRIFT_SPAN_MS) this.#drift = 0;
    else if (ping.receivedMs - this.#driftFitMs >= DRIFT_FIT_EVERY_MS) {
      this.#drift = this.#fitDrift();
      this.#driftFitMs = ping.receivedMs;
    }
    const [low, high] = this.#box(this.#anchorMs, this.#drift, 0);
    this.#offsetMs = (low + high) / 2;
  }

  toServer(localMs: LocalTimeMs): ServerTimeMs {
    return (localMs + this.#offsetMs + this.#drift * (localMs - this.#anchorMs)) as ServerTimeMs;
  }

  toLocal(serverMs: ServerTimeMs): LocalTimeMs {
    const sinceAnchorMs = (serverMs - this.#offsetMs - this.#anchorMs) / (1 + this.#drift);
    return (this.#anchorMs + sinceAnchorMs) as LocalTimeMs;
  }

  /** The most that `toServer` can be off, however lopsided the network's delays are. */
  boundMs(localMs: LocalTimeMs): number {
    const [lowMs, highMs] = this.#box(localMs, 0, MAX_DRIFT);
    const offsetMs = this.toServer(localMs) - localMs;
    return Math.max(highMs - offsetMs, offsetMs - lowMs) + TICK_MS;
  }

  /** The offsets at `atMs` that fit every ping, if the drift is within `doubt` of `drift`. */
  #box(atMs: number, drift: number, doubt: number): [lowMs: number, highMs: number] {
    let lowMs = -Infinity;
    let highMs = Infinity;
    for (const { sentMs, serverMs, receivedMs } of this.#pings) {
      const ageMs = atMs - sentMs;
      const slackMs = doubt * Math.abs(ageMs);
      lowMs = Math.max(lowMs, serverMs - receivedMs + drift * ageMs - slackMs);
      highMs = Math.min(highMs, serverMs - sentMs + drift * ageMs + slackMs);
    }
    return [lowMs, highMs];
  }

  /** The true drift leaves the box widest. The width is concave, so a ternary search finds it. */
  #fitDrift(): number {
    const widthMs = (drift: number) => {
      const [lowMs, highMs] = this.#box(this.#anchorMs, drift, 0);
      return highMs - lowMs;
    };
    let [from, to] = [-MAX_DRIFT, MAX_DRIFT];
    while (to - from > 1e-6) {
      const third = (to - from) / 3;
      if (widthMs(from + third) < widthMs(to - third)) from += third;
      else to -= third;
    }
    return (from + to) / 2;
  }
}

/** A burst after joining or a jump, then a steady beat that also shows that the node is there. */
export function nextPingInMs(pingCount: number): number {
  return pingCount < 150 ? 30 : 500;
}
