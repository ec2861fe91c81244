import type { AudioTimeS } from '../../shared/clock/time.ts';
import { BandMeter, energyCount, type MeterRequest } from '../../shared/sound/beep/band-meter.ts';
import { beepScoreDb } from '../../shared/sound/beep/detector.ts';
import { hoppingCombHz, type SignalPlan } from '../../shared/sound/beep/signal-plan.ts';
import { findOnset } from '../../shared/sound/chirps/onset.ts';

export interface FoundBeep {
  atMs: number;
  /** Its slot's place in the cycle of hops, which its tones tell. */
  hop: number;
}

/** Windows overlap by half, so each has the one before it two steps back. */
const STEPS_PER_TONE = 2;
/** Well within what the meter holds. */
const PIECE_S = 0.5;

/** Finds open-air beeps in a recording, with no knowledge of where its slots lie. */
export class BeepFinder {
  readonly beeps: FoundBeep[] = [];
  readonly #plan: SignalPlan;
  readonly #sampleRate: number;
  readonly #meter: BandMeter;
  readonly #combs: number[][];
  readonly #earlier: Float32Array[] = [];
  #step = -STEPS_PER_TONE - 1;
  /** The loudest window so far of the beep that is passing. */
  #best?: { fromMs: number; hop: number; power: number };

  constructor(plan: SignalPlan, sampleRate: number) {
    this.#plan = plan;
    this.#sampleRate = sampleRate;
    this.#combs = Array.from({ length: plan.places }, (_, hop) => hoppingCombHz(plan, hop));
    this.#meter = new BandMeter(sampleRate);
    this.#meter.write(new Float32Array(sampleRate), -sampleRate);
  }

  add(samples: Float32Array): void {
    const piece = Math.floor(PIECE_S * this.#sampleRate);
    for (let at = 0; at < samples.length; at += piece) {
      this.#meter.write(samples.subarray(at, at + piece));
      while (this.#look()) this.#step++;
    }
  }

  /** Lets a beep at the very end pass. */
  finish(): void {
    this.add(new Float32Array(this.#sampleRate));
  }

  /** False if the next window has not come yet. */
  #look(): boolean {
    const { toneMs, tones, profile } = this.#plan;
    const fromMs = (this.#step * toneMs) / STEPS_PER_TONE;
    if (!this.#meter.reached((fromMs + 2 * toneMs) / 1000)) return false;
    const request: MeterRequest = {
      fromS: (fromMs / 1000) as AudioTimeS,
      windowS: toneMs / 1000,
      taper: 1,
      windowsHz: [this.#combs.flat()],
    };
    const now = new Float32Array(energyCount(request));
    this.#meter.measure(request, now);
    if (this.#earlier.push(now) <= STEPS_PER_TONE) return true;
    const before = this.#earlier.shift()!;

    if (this.#best && fromMs > this.#best.fromMs + toneMs) this.#timeBest();
    for (const hop of this.#combs.keys()) {
      const [own, ownBefore] = [now, before].map((all) =>
        all.subarray(2 * hop * tones, 2 * (hop + 1) * tones),
      );
      const power = own!.reduce((sum, value, at) => (at % 2 === 0 ? sum + value : sum), 0);
      if (power > (this.#best?.power ?? 0) && beepScoreDb(own!, ownBefore!) >= profile.marginDb) {
        this.#best = { fromMs, hop, power };
      }
    }
    return true;
  }

  #timeBest(): void {
    const { fromMs, hop } = this.#best!;
    const { toneMs } = this.#plan;
    this.#best = undefined;
    const searchMs = fromMs - 2 * toneMs;
    const samples = new Float32Array(Math.floor((4 * toneMs * this.#sampleRate) / 1000));
    this.#meter.copy(this.#meter.frameAt(searchMs / 1000), samples);
    const onsetMs = findOnset(samples, this.#sampleRate, this.#combs[hop]!, this.#plan);
    this.beeps.push({ atMs: onsetMs === undefined ? fromMs : searchMs + onsetMs, hop });
  }
}
