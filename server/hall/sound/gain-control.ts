import { beepPeak } from '../../../shared/sound/beep/beep.ts';
import { amplitudeOf, decibels } from '../../../shared/sound/beep/decibels.ts';
import { peakOf } from '../../../shared/sound/beep/waveform.ts';
import { AIR_RATE } from './echoes.ts';
import type { Hardware } from './hardware.ts';

/** The gain is worked out this often, and moves evenly in between. */
const STEP_FRAMES = 0.005 * AIR_RATE;
/** Until the gain has fallen, the device's own sound can reach full scale. */
const ATTACK_S = 0.02;
/** The converter's own noise, which the gain does not lower: about -96 dBFS. */
const CONVERTER_PEAK = 2.7e-5;

/** A microphone whose gain falls quickly when its own speaker is loud, and recovers slowly. */
export class GainControl {
  readonly #hardware: Pick<Hardware, 'gainDropDb' | 'gainRecoveryDbPerS'>;
  /** Moments at which the gain was pushed down, and how far. */
  #drops: { atS: number; db: number }[] = [];
  #noise = 1;

  constructor(hardware: Hardware) {
    this.#hardware = hardware;
  }

  played(atS: number, samples: Float32Array): void {
    const { gainDropDb, gainRecoveryDbPerS } = this.#hardware;
    if (gainDropDb === 0) return;
    // A recording may reach a few seconds back.
    this.#drops = this.#drops.filter((drop) => drop.db > (atS - 4 - drop.atS) * gainRecoveryDbPerS);
    for (let at = 0; at < samples.length; at += STEP_FRAMES) {
      const share = peakOf(samples.subarray(at, at + STEP_FRAMES)) / beepPeak(1);
      const drop = { atS: atS + ATTACK_S + at / AIR_RATE, db: gainDropDb + decibels(share ** 2) };
      if (drop.db > this.#dropDbAt(drop.atS)) this.#drops.push(drop);
    }
  }

  apply(fromS: number, samples: Float32Array): void {
    if (this.#drops.length === 0) return;
    const gainAt = (frame: number) => amplitudeOf(-this.#dropDbAt(fromS + frame / AIR_RATE));
    let gain = gainAt(0);
    for (let from = 0; from < samples.length; from += STEP_FRAMES) {
      const slope = (gainAt(from + STEP_FRAMES) - gain) / STEP_FRAMES;
      for (let at = from; at < Math.min(samples.length, from + STEP_FRAMES); at++) {
        // A linear congruential generator: a seeded stream would cost more than all else here.
        this.#noise = (Math.imul(this.#noise, 1_664_525) + 1_013_904_223) | 0;
        samples[at] = samples[at]! * gain + (CONVERTER_PEAK * this.#noise) / 2 ** 31;
        gain += slope;
      }
    }
  }

  #dropDbAt(timeS: number): number {
    const { gainRecoveryDbPerS } = this.#hardware;
    return this.#drops.reduce(
      (most, { atS, db }) =>
        atS <= timeS ? Math.max(most, db - (timeS - atS) * gainRecoveryDbPerS) : most,
      0,
    );
  }
}
