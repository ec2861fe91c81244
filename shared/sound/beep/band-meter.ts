import type { AudioTimeS } from '../../clock/time.ts';
import type { WantedSound } from './click-blanker.ts';
import { InputHistory } from './input-history.ts';
import { Spectrum } from './spectrum.ts';

/** Back-to-back windows to measure. */
export interface MeterRequest {
  fromS: AudioTimeS;
  windowS: number;
  taper: number;
  /** The frequencies to read in each window. */
  windowsHz: number[][];
  /** The first window gives the most power within this distance of each frequency. */
  firstSpreadHz?: number;
  /** If given, clicks that are shorter than this sound are turned down. */
  wanted?: WantedSound;
}

/**
 * Two powers for each requested frequency, in order: at it, and of the background around it.
 * A sine of amplitude a that fills the window reads a^2 / 2.
 */
export type BandEnergies = Float32Array;

export function energyCount({ windowsHz }: MeterRequest): number {
  return 2 * windowsHz.reduce((count, frequencies) => count + frequencies.length, 0);
}

export function requestEndS({ fromS, windowS, windowsHz }: MeterRequest): AudioTimeS {
  return (fromS + windowS * windowsHz.length) as AudioTimeS;
}

/** By sample rate, and by length and shape of window: a few for each profile. */
const spectra = new Map<string, Spectrum>();

function spectrumFor({ windowS, taper, wanted }: MeterRequest, sampleRate: number): Spectrum {
  const key = JSON.stringify([sampleRate, windowS, taper, wanted]);
  if (!spectra.has(key)) {
    spectra.set(key, new Spectrum(Math.floor(windowS * sampleRate), taper, sampleRate, wanted));
  }
  return spectra.get(key)!;
}

/** How many frames after the first window this one starts. */
function startOf(window: number, { fromS, windowS }: MeterRequest, sampleRate: number): number {
  return Math.round((fromS + window * windowS) * sampleRate) - Math.round(fromS * sampleRate);
}

/** How many samples a request reads. */
export function frameCount(request: MeterRequest, sampleRate: number): number {
  const { windowS, windowsHz } = request;
  return startOf(windowsHz.length - 1, request, sampleRate) + Math.floor(windowS * sampleRate);
}

/** Measures samples that start at the request's `fromS`. It takes too long for the audio thread. */
export function energiesIn(
  samples: Float32Array,
  sampleRate: number,
  request: MeterRequest,
): BandEnergies {
  const spectrum = spectrumFor(request, sampleRate);
  const energies = new Float32Array(energyCount(request));
  let written = 0;
  for (const [window, frequenciesHz] of request.windowsHz.entries()) {
    const spreadHz = window === 0 ? (request.firstSpreadHz ?? 0) : 0;
    spectrum.transform(samples.subarray(startOf(window, request, sampleRate)));
    for (const hz of frequenciesHz) {
      spectrum.read(spectrum.binOf(hz), spectrum.binOf(spreadHz), energies, written);
      written += 2;
    }
  }
  return energies;
}

/** Measures windows of a recording as it comes in. */
export class BandMeter extends InputHistory {
  /** Fills `into`, of `energyCount(request)` numbers. False if any window is not held. */
  measure(request: MeterRequest, into: BandEnergies): boolean {
    const samples = new Float32Array(frameCount(request, this.sampleRate));
    if (!this.copy(this.frameAt(request.fromS), samples)) return false;
    into.set(energiesIn(samples, this.sampleRate, request));
    return true;
  }
}
