import type { AudioTimeS } from '../../../shared/clock/time.ts';
import {
  type BandMeter,
  energyCount,
  type MeterRequest,
} from '../../../shared/sound/beep/band-meter.ts';

const ROUNDS = 6;

/** The made-up sound ends before the audio clock begins, so the first real input makes the meter forget it. */
const SOUND = { fromS: -1 as AudioTimeS, durationS: 0.25 };

/** Odd and even powers of two take different paths through the FFT. */
const WINDOWS_S = [0.05, 0.1];

const TONES_HZ = Array.from({ length: 20 }, (_, tone) => 2000.5 + 100 * tone);
const WANTED = { lowHz: 2000, highHz: 4000, lengthMs: 40 };

/** Faint hiss with clicks, so that the click blanker has work to do. */
const sampleAt = (frame: number) => Math.sin(frame ** 2) * (frame % 1000 < 50 ? 1 : 0.01);

/**
 * Measures made-up sound in every way, so that the browser compiles the meter's code. Until it has,
 * one measurement can take longer than the audio buffer lasts. The output then drops out, and the
 * latency that the roll call has just measured no longer holds.
 */
export function warmUp(meter: BandMeter): void {
  const { fromS, durationS } = SOUND;
  const samples = Float32Array.from({ length: meter.frameAt(durationS) }, (_, at) => sampleAt(at));
  const requests: MeterRequest[] = WINDOWS_S.flatMap((windowS) => {
    const request = { fromS, windowS, taper: 0.5, windowsHz: [TONES_HZ, TONES_HZ] };
    return [request, { ...request, firstSpreadHz: 1 / windowS, wanted: WANTED }];
  });
  for (let round = 0; round < ROUNDS; round++) {
    meter.write(samples, meter.frameAt(fromS));
    meter.copy(meter.frameAt(fromS), samples);
    for (const request of requests) meter.measure(request, new Float32Array(energyCount(request)));
  }
}
