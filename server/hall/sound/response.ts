import { amplitudeOf, decibels, SILENCE_DB } from '../../../shared/sound/beep/decibels.ts';
import { binsOf, transformFor } from '../../../shared/sound/beep/fourier.ts';
import type { Band } from '../../../shared/sound/beep/profile.ts';
import type { Waveform } from '../../../shared/sound/beep/waveform.ts';
import { mean } from '../../../shared/statistics.ts';

/** How loud a speaker or a microphone is at each pitch: points in rising order, joined by lines. */
export type FrequencyResponse = readonly (readonly [hz: number, db: number])[];

/** A device's response is smooth at this scale. */
const STEP_HZ = 50;
const HIGHEST_HZ = 24_000;

/** The magnitude of an impulse response. Its phase is left out. */
export function responseOf({ samples, sampleRate }: Waveform): FrequencyResponse {
  const transform = transformFor(Math.max(samples.length, (2 * sampleRate) / STEP_HZ));
  const bins = binsOf(samples, transform);
  const indexOf = (hz: number) => 2 * Math.round((hz * transform.size) / sampleRate);
  return Array.from({ length: Math.floor(sampleRate / 2 / STEP_HZ) }, (_, step) => {
    const parts = bins.subarray(indexOf(step * STEP_HZ), indexOf((step + 1) * STEP_HZ));
    const power = parts.reduce((sum, part) => sum + part ** 2, 0) / parts.length;
    return [(step + 0.5) * STEP_HZ, Math.max(SILENCE_DB, decibels(power))];
  });
}

/** The amplitude gain at any frequency, scaled to a mean power gain of 1 over the band. */
export function gainCurve(response: FrequencyResponse, band: Band): (hz: number) => number {
  const gains = Array.from({ length: HIGHEST_HZ / STEP_HZ + 2 }, (_, step) =>
    amplitudeOf(levelAt(response, step * STEP_HZ)),
  );
  const inBand = gains.slice(band.lowHz / STEP_HZ, band.highHz / STEP_HZ + 1);
  const scale = 1 / Math.sqrt(mean(inBand.map((gain) => gain ** 2)));
  return (hz) => {
    const step = Math.floor(hz / STEP_HZ);
    const share = hz / STEP_HZ - step;
    return scale * (gains[step]! * (1 - share) + gains[step + 1]! * share);
  };
}

function levelAt(response: FrequencyResponse, hz: number): number {
  const next = response.findIndex(([pointHz]) => pointHz > hz);
  if (next <= 0) return response[next === 0 ? 0 : response.length - 1]![1];
  const [[lowHz, lowDb], [highHz, highDb]] = [response[next - 1]!, response[next]!];
  return lowDb + ((hz - lowHz) / (highHz - lowHz)) * (highDb - lowDb);
}
