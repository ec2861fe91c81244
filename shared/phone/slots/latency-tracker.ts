import { clamp } from '../../numbers.ts';
import type { Timing } from '../../sound/beep/settings.ts';
import { MAX_ROUND_TRIP_MS, SLIP_MS } from '../../sound/measuring/bounds.ts';

/** A beep may seem this much earlier or later than its flight explains, from clock error and echo. */
const SLACK_MS = { early: 8, late: 14 };

/** Two timings of a device's own beep agree this well, unless its latency has moved. */
const OWN_BEEP_MS = 3;

/** Echo blurs the slow rise of a long tone, by these shares of its length. */
const BLUR = { own: 0.02, neighbour: 0.15 };

/** The most that Chromium's input has been seen to queue up. Beyond it, samples are dropped. */
const QUEUE_MS = 200;

/** How long a second window stays open: on suspicion, and once it has caught a beep. */
const STRAY_SLOTS = { suspected: 8, confirmed: 40 };

/** Another input latency than the usual one, at which beeps may be arriving. */
interface Stray {
  inputMs: number;
  slotsLeft: number;
  /**
   * Why: the audio clock slipped by this much, it did so and no beep can be timed, the last beep
   * came here, or an earlier one did.
   */
  sign: 'slip' | 'untimed-slip' | 'last-beep' | 'earlier-beep';
}

type Side = 'input' | 'output';

/**
 * Follows a device's latency through a run. When Chromium's or Firefox's output drops out, the audio
 * clock slips, and the microphone's samples queue up for that long. Safari's output moves instead.
 */
export class LatencyTracker {
  inputMs: number;
  outputMs: number;
  flightMs: Timing['flightMs'];
  readonly #calibrated: Timing;
  readonly #longToneMs: number;
  #stray?: Stray;
  /** Timings take a while. Those of beeps before this slot are out of date when they come. */
  #slippedSlot = 0;
  /** One odd timing of an own beep, which may be a cough, and any neighbour's beep since. */
  #odd?: { roundTripMs: number; arrivalMs?: number };

  /** `longToneMs`: the length of a tone on lanes or with sender detection. */
  constructor(calibrated: Timing, longToneMs = 0) {
    this.#longToneMs = longToneMs;
    this.#calibrated = calibrated;
    this.inputMs = calibrated.inputMs;
    this.outputMs = calibrated.outputMs;
    this.flightMs = calibrated.flightMs;
  }

  get roundTripMs(): number {
    return this.inputMs + this.outputMs;
  }

  /** Where else to listen, while the latency is in doubt. */
  get strayInputMs(): number | undefined {
    return this.#stray?.inputMs;
  }

  /** The audio clock has slipped, and no beep has been timed since. */
  get lost(): boolean {
    return this.#stray?.sign === 'slip';
  }

  /** The last timing of an own beep was odd, and waits for another. */
  get unsure(): boolean {
    return this.#odd !== undefined;
  }

  /** `slipMs`: how far the audio clock has fallen behind the server's since the slot before. */
  beginSlot(slot: number, slipMs: number): void {
    if (this.#stray && --this.#stray.slotsLeft < 0) this.#stray = undefined;
    if (Math.abs(slipMs) < SLIP_MS) return;
    this.#slippedSlot = slot;
    const laggedMs = (this.lost ? this.#stray!.inputMs : this.inputMs) + slipMs;
    const inputMs = clamp(laggedMs, this.inputMs - QUEUE_MS, this.inputMs + QUEUE_MS);
    this.#stray = { inputMs, slotsLeft: STRAY_SLOTS.suspected, sign: 'slip' };
  }

  /**
   * `roundTripMs`: from the time the beep was scheduled for to its arrival at the input. It cannot show
   * which side has moved, so a change is put down to `suspect` unless a neighbour's beep clears that.
   */
  heardSelf(slot: number, roundTripMs: number, suspect: Side): void {
    if (slot < this.#slippedSlot) return;
    const side = this.lost ? 'input' : suspect;
    // After a slip a change is to be expected, and one timing is enough.
    const odd = this.lost ? { roundTripMs, arrivalMs: undefined } : this.#odd;
    if (this.lost) this.#stray = undefined;
    this.#odd = undefined;
    const toleranceMs = OWN_BEEP_MS + BLUR.own * this.#longToneMs;
    if (Math.abs(roundTripMs - this.roundTripMs) <= toleranceMs) return;
    if (!odd || Math.abs(roundTripMs - odd.roundTripMs) > toleranceMs) {
      this.#odd = { roundTripMs };
      return;
    }
    const inputMs = roundTripMs - this.outputMs;
    const { arrivalMs } = odd;
    const inputMoved =
      side === 'input'
        ? arrivalMs === undefined || this.#fits(arrivalMs, inputMs)
        : arrivalMs !== undefined && !this.#fits(arrivalMs, this.inputMs);
    if (inputMoved) this.#moveInput(inputMs);
    else this.outputMs = this.#near('outputMs', roundTripMs - this.inputMs);
  }

  /** The device is no longer `lost`, unless it has slipped since this slot. The second window stays open. */
  stopWaitingForBeep(slot: number): void {
    if (this.lost && slot >= this.#slippedSlot) this.#stray!.sign = 'untimed-slip';
  }

  /** `arrivalMs`: from the start of the slot to the beep's arrival at the input. */
  heardNeighbour(slot: number, arrivalMs: number): void {
    if (slot < this.#slippedSlot) return;
    if (this.#odd) this.#odd.arrivalMs = arrivalMs;
    const stray = this.#stray;
    const inputMs = arrivalMs - this.flightMs.typical;
    const slotsLeft = STRAY_SLOTS.confirmed;
    if (this.#fits(arrivalMs, this.inputMs)) {
      this.#stray = stray && !this.lost ? { ...stray, sign: 'earlier-beep' } : undefined;
    } else if (!stray || !this.#fits(arrivalMs, stray.inputMs)) {
      this.#stray = { inputMs, slotsLeft: STRAY_SLOTS.suspected, sign: 'last-beep' };
    } else if (stray.sign === 'earlier-beep') {
      this.#stray = { inputMs, slotsLeft, sign: 'last-beep' };
    } else {
      // The old window stays open a while, in case it was only one neighbour that moved.
      this.#stray = { inputMs: this.inputMs, slotsLeft, sign: 'earlier-beep' };
      this.#moveInput(inputMs);
    }
  }

  #moveInput(inputMs: number): void {
    this.inputMs = this.#near('inputMs', inputMs);
  }

  /** No sound in the room can lead a device further than this from what the roll call found. */
  #near(side: 'inputMs' | 'outputMs', valueMs: number): number {
    const calibratedMs = this.#calibrated[side];
    return clamp(valueMs, calibratedMs - MAX_ROUND_TRIP_MS, calibratedMs + MAX_ROUND_TRIP_MS);
  }

  #fits(arrivalMs: number, inputMs: number): boolean {
    const latenessMs = arrivalMs - inputMs;
    const blurMs = BLUR.neighbour * this.#longToneMs;
    const mostMs = this.flightMs.longest + SLACK_MS.late + blurMs;
    return latenessMs >= -SLACK_MS.early - blurMs && latenessMs <= mostMs;
  }
}
