import type { AudioTimeS, LocalTimeMs } from '../../shared/clock/time.ts';

/** Long enough to hold many render bursts; short enough to follow a slip within a few slots. */
const WINDOW_MS = 500;
const STALLED_AFTER_MS = 600;

/**
 * Relates the audio clock to `performance.now()`. Audio is rendered in bursts, so a reading lags by
 * up to a burst; the reading that is furthest ahead is the steady one.
 */
export class AudioClock {
  #readings: { localMs: number; aheadS: number }[] = [];
  #audioS = -1;
  #movedMs = 0;

  read(audioS: AudioTimeS, localMs: LocalTimeMs): void {
    if (audioS === this.#audioS) return;
    this.#audioS = audioS;
    this.#movedMs = localMs;
    this.#readings = this.#readings.filter((reading) => reading.localMs > localMs - WINDOW_MS);
    this.#readings.push({ localMs, aheadS: audioS - localMs / 1000 });
  }

  toAudio(localMs: LocalTimeMs): AudioTimeS {
    return (localMs / 1000 + Math.max(...this.#readings.map(({ aheadS }) => aheadS))) as AudioTimeS;
  }

  /** After a call or a lock, a context can claim to be running while its clock stands still. */
  stalled(localMs: LocalTimeMs): boolean {
    return localMs - this.#movedMs > STALLED_AFTER_MS;
  }
}
