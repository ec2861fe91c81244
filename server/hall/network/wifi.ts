import type { VirtualTime } from '../../../shared/clock/virtual-time.ts';
import { exponential, type Random } from '../../../shared/random.ts';

export const NETWORKS = ['perfect', 'venue', 'tunnel'] as const;
export type NetworkKind = (typeof NETWORKS)[number];

const LEAST_DELAY_MS = 2;

/** Crowded Wi-Fi, for each phone. No venue was measured: every figure here is a guess. */
const VENUE = {
  meanJitterMs: 20,
  spike: { share: 0.05, ms: 300 },
  stall: { meanGapS: 300, shortestS: 1, longestS: 6 },
  meanGapBetweenDropsS: 600,
  pollingShare: 0.1,
};

/** What the way over the internet adds to a venue. These are guesses too. */
const TUNNEL = { delayMs: 15, lopsidedMs: 30, meanGapBetweenShiftsS: 20 };
const MOBILE_DATA = { share: 0.5, delayMs: 25 };

export type Direction = 'up' | 'down';

/** One phone's way to the server, and what goes wrong on it. */
export class Wifi {
  /** No WebSocket gets through. */
  readonly polling: boolean;
  /** Nothing passes in either direction before this. */
  stalledUntilS = 0;
  /** Called when the connection that is open breaks. */
  onDrop = () => {};
  readonly #time: VirtualTime;
  readonly #random: Random;
  readonly #crowded: boolean;
  #routeMs = { up: 0, down: 0 };

  constructor(time: VirtualTime, kind: NetworkKind, random: Random) {
    this.#time = time;
    this.#random = random;
    this.#crowded = kind !== 'perfect';
    this.polling = this.#crowded && random() < VENUE.pollingShare;
    if (!this.#crowded) return;
    const { meanGapS, shortestS, longestS } = VENUE.stall;
    this.#nowAndThen(meanGapS, () => this.stall(shortestS * (longestS / shortestS) ** random()));
    this.#nowAndThen(VENUE.meanGapBetweenDropsS, () => this.onDrop());
    if (kind === 'tunnel') this.#routeThroughTunnel();
  }

  stall(forS: number): void {
    this.stalledUntilS = Math.max(this.stalledUntilS, this.#time.nowS + forS);
  }

  /** How long a message takes, unless it meets a stall. By polling it waits for a request too. */
  drawDelayS(direction: Direction): number {
    const tripsMs = this.#drawTripMs() + (this.polling ? this.#drawTripMs() : 0);
    return (this.#routeMs[direction] + tripsMs) / 1000;
  }

  /** One direction is the slower, and now and then the two change places. */
  #routeThroughTunnel(): void {
    const onMobileData = this.#random() < MOBILE_DATA.share;
    const quickMs = TUNNEL.delayMs + (onMobileData ? MOBILE_DATA.delayMs : 0);
    const shift = () => {
      this.#routeMs = { up: this.#routeMs.down, down: this.#routeMs.up };
    };
    this.#routeMs = { up: quickMs + TUNNEL.lopsidedMs, down: quickMs };
    if (this.#random() < 0.5) shift();
    this.#nowAndThen(TUNNEL.meanGapBetweenShiftsS, shift);
  }

  #drawTripMs(): number {
    if (!this.#crowded) return LEAST_DELAY_MS;
    const spikeMs = this.#random() < VENUE.spike.share ? VENUE.spike.ms : 0;
    return LEAST_DELAY_MS + exponential(VENUE.meanJitterMs, this.#random) + spikeMs;
  }

  #nowAndThen(meanGapS: number, happen: () => void): void {
    this.#time.at(this.#time.nowS + exponential(meanGapS, this.#random), () => {
      happen();
      this.#nowAndThen(meanGapS, happen);
    });
  }
}

/** One direction of a connection. As on TCP, nothing is lost or overtakes until it breaks. */
export class Pipe {
  readonly #time: VirtualTime;
  readonly #wifi: Wifi;
  readonly #direction: Direction;
  #underWay: { dueS: number; deliver: () => void }[] = [];
  #broken = false;

  constructor(time: VirtualTime, wifi: Wifi, direction: Direction) {
    this.#time = time;
    this.#wifi = wifi;
    this.#direction = direction;
  }

  carry(deliver: () => void): void {
    if (this.#broken) return;
    const dueS = this.#time.nowS + this.#wifi.drawDelayS(this.#direction);
    this.#underWay.push({ dueS, deliver });
    if (this.#underWay.length === 1) this.#time.at(dueS, () => this.#deliverFirst());
  }

  break(): void {
    this.#broken = true;
    this.#underWay = [];
  }

  #deliverFirst(): void {
    if (this.#time.nowS < this.#wifi.stalledUntilS) {
      this.#time.at(this.#wifi.stalledUntilS, () => this.#deliverFirst());
      return;
    }
    const first = this.#underWay.shift();
    const next = this.#underWay[0];
    if (next) this.#time.at(next.dueS, () => this.#deliverFirst());
    first?.deliver();
  }
}
