import { clamp } from '../numbers.ts';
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
/** With so many pings over one route, the middle of the box is good to a millisecond or two. */
const SETTLED_PINGS = 30;
/** Once it has settled, the middle moves this far at once only if the route has changed. */
const NEW_ROUTE_MS = 3;

/**
 * Estimates the server's clock from pings. No trip takes less than no time, so each ping boxes the
 * offset in from both sides. The estimate is the line through the middle of the tightest box.
 *
 * A lopsided route moves that middle. The roll call takes a constant error for latency, but cannot follow
 * one that changes. So on a new route the estimate stays where it was, as far as the box allows.
 */
export class ClockEstimator {
  /** It turns false again when either clock has jumped, as after a sleep. */
  synced = false;
  /** Those of the present route. */
  #pings: Ping[] = [];
  #routeFromMs = -Infinity;
  #anchorMs = 0;
  #offsetMs = 0;
  /** How far the estimate lies from the middle of the box. */
  #asideMs = 0;
  #drift = 0;
  #driftFitMs = -Infinity;

  /** Pings in use. It falls to 1 after a jump, and on a new route. */
  get pingCount(): number {
    return this.#pings.length;
  }

  add(ping: Ping): void {
    const steadyMs = this.toServer(ping.receivedMs) - ping.receivedMs;
    if (this.#showsJump(ping)) this.#startAfresh();
    const fromMs = Math.max(this.#routeFromMs, ping.sentMs - MEMORY_MS);
    this.#pings = [...this.#pings.filter((old) => old.sentMs > fromMs), ping];
    this.#anchorMs = ping.receivedMs;
    this.#followDrift();

    const followingMs = this.#middleMs + this.#asideMs;
    if (this.pingCount > SETTLED_PINGS && Math.abs(followingMs - steadyMs) > NEW_ROUTE_MS) {
      // A ping that is under way now may have gone out by one route, and come back by the other.
      this.#routeFromMs = ping.receivedMs;
      this.#pings = [ping];
    }
    const awaitsNewRoute = this.synced && this.pingCount <= SETTLED_PINGS;
    const possibleMs = this.#box(this.#anchorMs, 0, MAX_DRIFT);
    this.#offsetMs = clamp(awaitsNewRoute ? steadyMs : followingMs, ...possibleMs);
    if (this.synced) this.#asideMs = this.#offsetMs - this.#middleMs;
    this.synced ||= this.pingCount >= SETTLED_PINGS;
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

  get #middleMs(): number {
    const [lowMs, highMs] = this.#box(this.#anchorMs, this.#drift, 0);
    return (lowMs + highMs) / 2;
  }

  #showsJump({ sentMs, serverMs, receivedMs }: Ping): boolean {
    const [lowMs, highMs] = this.#box(receivedMs, 0, MAX_DRIFT);
    return serverMs - receivedMs > highMs + 2 * TICK_MS || serverMs - sentMs < lowMs - 2 * TICK_MS;
  }

  #startAfresh(): void {
    this.synced = false;
    this.#pings = [];
    this.#asideMs = 0;
  }

  #followDrift(): void {
    const spanMs = this.#anchorMs - this.#pings[0]!.sentMs;
    if (spanMs < DRIFT_SPAN_MS || this.#anchorMs - this.#driftFitMs < DRIFT_FIT_EVERY_MS) return;
    this.#drift = this.#fitDrift();
    this.#driftFitMs = this.#anchorMs;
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

/** A burst after joining, a jump or a new route, then a steady beat that also shows that the node is there. */
export function nextPingInMs(pingCount: number): number {
  return pingCount < 150 ? 30 : 500;
}
