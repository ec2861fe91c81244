import type { VirtualTime } from '../../../shared/clock/virtual-time.ts';
import { exponential, type Random } from '../../../shared/random.ts';

export const NETWORKS = ['perfect', 'venue'] as const;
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

  constructor(time: VirtualTime, kind: NetworkKind, random: Random) {
    this.#time = time;
    this.#random = random;
    this.#crowded = kind === 'venue';
    this.polling = this.#crowded && random() < VENUE.pollingShare;
    if (!this.#crowded) return;
    const { meanGapS, shortestS, longestS } = VENUE.stall;
    this.#nowAndThen(meanGapS, () => this.stall(shortestS * (longestS / shortestS) ** random()));
    this.#nowAndThen(VENUE.meanGapBetweenDropsS, () => this.onDrop());
  }

  stall(forS: number): void {
    this.stalledUntilS = Math.max(this.stalledUntilS, this.#time.nowS + forS);
  }

  /** How long a message takes, unless it meets a stall. By polling it waits for a request too. */
  drawDelayS(): number {
    return (this.#drawTripMs() + (this.polling ? this.#drawTripMs() : 0)) / 1000;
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
  #underWay: { dueS: number; deliver: () => void }[] = [];
  #broken = false;

  constructor(time: VirtualTime, wifi: Wifi) {
    this.#time = time;
    this.#wifi = wifi;
  }

  carry(deliver: () => void): void {
    if (this.#broken) return;
    const dueS = this.#time.nowS + this.#wifi.drawDelayS();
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
