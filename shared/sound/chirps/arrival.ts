import { clamp } from '../../numbers.ts';
import { quantile } from '../../statistics.ts';
import { ClickBlanker } from '../beep/click-blanker.ts';
import { levelOf, powerOf } from '../beep/decibels.ts';
import type { Band } from '../beep/profile.ts';
import {
  type BandSpectrum,
  bandSpectrum,
  between,
  highest,
  match,
  type Response,
  total,
} from './matched-filter.ts';
import { CHIRPS, chirp, LONGEST_CHIRP_MS, SHORTEST_CHIRP_MS } from './probes.ts';

export interface Arrival {
  delayMs: number;
  gainDb: number;
}

/** Where to look for a chirp, from the start of the recording. */
export interface Search {
  shape: number;
  fromMs: number;
  toMs: number;
}

/** The most that one recording may hold. At 48 kHz, that and a chirp just fit a transform. */
export const MOST_RECORDED_MS = 1300;

/** The stretch before a pulse, against which it must stand out. */
const FLOOR_MS = 12;
/** Noise and echo alone exceed their mean by this factor in about one search of a thousand. */
const PEAK_OVER_FLOOR = powerOf(12);
/** A body takes up to this much off the direct sound, against the strongest reflection. */
const FAINTEST_SHARE = powerOf(-25);
const LOUD_SHARE = powerOf(-14);
/** Between near seats, a reflection comes at most this long after the direct sound. */
const DETOUR_MS = 30;
/** A pulse is this many periods of the band's width long, either side of its peak. */
const PULSE_PERIODS = 3;
/** No side lobe comes within this share of the highest summit in the next few pulses' lengths. */
const SIDE_LOBES = { share: powerOf(-10), pulses: 4 };

/** A peak must be this far above what the filter makes of a chirp of another shape. */
const PEAK_OVER_SMEAR = 8;
/** Under the rounding of a loud sound's samples. In digital silence, that can fit anything. */
const DYNAMIC_RANGE = powerOf(-75);

/** The 30th percentile of noise power is 0.36 of its mean. */
const QUIET = { share: 0.3, toMean: 2.8 };

/** The part of a room's response that falls into a listening window. */
const EARLY_SOUND_MS = 50;

/** Any more is some other sound, such as a beep that begins. */
const MOST_ENERGY_OVER_PEAK = 1 / FAINTEST_SHARE;

/** What a recording must hold before a search, and after it. */
export const MARGINS_MS = { before: 20, after: LONGEST_CHIRP_MS + EARLY_SOUND_MS };

/** A recording through the filter of one shape. A perfect copy of that chirp peaks at 1. */
interface Filtered extends Response {
  /** The sum of a perfect copy's pulse, over all delays. */
  pulseEnergy: number;
}

interface Pulse {
  delayMs: number;
  peak: number;
  /** The mean power just before it. */
  floor: number;
}

interface ShapeFilter {
  spectrum: BandSpectrum;
  scale: number;
  pulseEnergy: number;
}

const filters = new Map<string, ChirpFilter>();
/** Serves every recording in turn, since an array of this size is slow to allocate. */
let copyRoom = new Float64Array(0);

/** Preparing one takes as long as two recordings, which a phone cannot spare in the midst of a run. */
export function chirpFilterFor(band: Band, sampleRate: number, peak: number): ChirpFilter {
  const key = [band.lowHz, band.highHz, sampleRate, peak].join();
  if (!filters.has(key)) filters.set(key, new ChirpFilter(band, sampleRate, peak));
  return filters.get(key)!;
}

/** Compresses the chirps in a recording into pulses. Each path of a chirp gives one. */
export class ChirpFilter {
  readonly #band: Band;
  readonly #sampleRate: number;
  readonly #peak: number;
  readonly #filters: ShapeFilter[] = [];

  /** Gains are given against a chirp that is played with this peak. */
  constructor(band: Band, sampleRate: number, peak: number) {
    this.#band = band;
    this.#sampleRate = sampleRate;
    this.#peak = peak;
  }

  get isPrepared(): boolean {
    return this.#filters.length === CHIRPS.length;
  }

  /** Makes the filter of one more shape. All at once would freeze a phone's page for a moment. */
  prepareNext(): void {
    const probe = { band: this.#band, sampleRate: this.#sampleRate, peak: this.#peak };
    const sent = this.#spectrumOf(chirp(probe, this.#filters.length));
    const spectrum = tapered(sent);
    const { power } = match(sent, spectrum);
    const scale = 1 / power[0]!;
    this.#filters.push({ spectrum, scale, pulseEnergy: scale * total(power) });
  }

  pulsesIn(samples: Float32Array): Pulses {
    while (!this.isPrepared) this.prepareNext();
    const recording = this.#spectrumOf(this.#withoutClicks(samples));
    const filtered = this.#filters.map(({ spectrum, scale, pulseEnergy }) => {
      const { power, stepMs } = match(recording, spectrum);
      for (let at = 0; at < power.length; at++) power[at]! *= scale;
      return { power, stepMs, pulseEnergy };
    });
    return new Pulses(filtered, this.#band.highHz - this.#band.lowHz);
  }

  /** The filter would draw a click out to a chirp's length, and its edge would pass for a call. */
  #withoutClicks(samples: Float32Array): Float64Array {
    if (copyRoom.length < samples.length) copyRoom = new Float64Array(samples.length);
    const copy = copyRoom.subarray(0, samples.length);
    copy.set(samples);
    const wanted = { ...this.#band, lengthMs: SHORTEST_CHIRP_MS };
    new ClickBlanker(wanted, this.#sampleRate, copy.length).apply(copy, copy.length);
    return copy;
  }

  #spectrumOf(samples: Float32Array | Float64Array): BandSpectrum {
    const spanS = (MOST_RECORDED_MS + LONGEST_CHIRP_MS) / 1000;
    return bandSpectrum(samples, this.#sampleRate, this.#band, spanS);
  }
}

/** A pulse from a band with sharp edges has side lobes, which would pass for earlier arrivals. */
function tapered({ bins, binHz }: BandSpectrum): BandSpectrum {
  const weightOf = (bin: number) => Math.sin((2 * Math.PI * (bin + 0.5)) / bins.length);
  return { bins: bins.map((value, at) => value * weightOf(Math.floor(at / 2))), binHz };
}

/** One recording, through the filter of each shape. */
export class Pulses {
  readonly #filtered: readonly Filtered[];
  readonly #widthHz: number;
  readonly #faintest: number;

  constructor(filtered: readonly Filtered[], widthHz: number) {
    this.#filtered = filtered;
    this.#widthHz = widthHz;
    this.#faintest = DYNAMIC_RANGE * Math.max(...filtered.map(({ power }) => highest(power)));
  }

  /** The mean power of noise, or of the echo of earlier calls. Bursts do not count. */
  background({ shape, fromMs, toMs }: Search): number {
    const power = between(this.#filtered[shape]!, fromMs, toMs);
    // Delays that are closer than a pulse's width say the same.
    const apart = power.filter((_, at) => at % 8 === 0);
    return QUIET.toMean * quantile(apart, QUIET.share);
  }

  /**
   * The first pulse that stands out, which is the direct sound unless that is blocked. Each test is a
   * ratio of nearby powers, so the microphone's gain may move.
   */
  first(search: Search): Arrival | undefined {
    return this.#firstWithin(FAINTEST_SHARE, search);
  }

  /** Where a reflection would do, and noise that was taken for the sound would spoil all that follows. */
  firstLoud(search: Search): Arrival | undefined {
    return this.#firstWithin(LOUD_SHARE, search);
  }

  /** The direct sound in a wide search. A faint pulse counts only if a loud one soon follows it. */
  firstNearLoud(search: Search): Arrival | undefined {
    const loud = this.firstLoud(search);
    if (!loud) return undefined;
    const fromMs = Math.max(search.fromMs, loud.delayMs - DETOUR_MS);
    return this.#firstWithin(FAINTEST_SHARE, { ...search, fromMs });
  }

  /** For a device's own call, which no echo comes near, and which may overload its microphone. */
  strongest(search: Search): Arrival | undefined {
    return this.#firstWithin(1, search);
  }

  #firstWithin(shareOfStrongest: number, search: Search): Arrival | undefined {
    const pulses = this.#pulsesIn(search);
    const strongest = Math.max(...pulses.map(({ peak }) => peak));
    const first = pulses.find(({ peak }) => peak >= shareOfStrongest * strongest);
    return first && this.#arrivalOf(first, search.shape);
  }

  /** A beep in the same stretch may be far louder, but the filter makes no pulse of it. */
  #pulsesIn({ shape, fromMs, toMs }: Search): Pulse[] {
    const response = this.#filtered[shape]!;
    const { power, stepMs } = response;
    const pulseMs = this.#pulseMs;
    const pulses: Pulse[] = [];
    for (let at = Math.round(fromMs / stepMs); at < Math.round(toMs / stepMs); at++) {
      const peak = power[at]!;
      const isSummit = peak > this.#faintest && peak > power[at - 1]! && peak >= power[at + 1]!;
      if (!isSummit) continue;
      const delayMs = at * stepMs;
      if (this.#isSideLobe(response, delayMs, peak)) continue;
      const before = between(response, delayMs - pulseMs - FLOOR_MS, delayMs - pulseMs);
      const floor = total(before) / before.length;
      if (peak < PEAK_OVER_FLOOR * floor) continue;
      if (peak >= PEAK_OVER_SMEAR * this.#smearAt(delayMs, shape))
        pulses.push({ delayMs, peak, floor });
    }
    return pulses;
  }

  /** A summit just before a higher one may be a path of its own, such as the direct sound before a desk's echo. */
  #isSideLobe(response: Response, delayMs: number, peak: number): boolean {
    const highestWithin = (fromPulses: number, toPulses: number) =>
      highest(
        between(response, delayMs + fromPulses * this.#pulseMs, delayMs + toPulses * this.#pulseMs),
      );
    if (peak < highestWithin(-1, 0)) return true;
    return (
      peak < highestWithin(0, 1) && peak < SIDE_LOBES.share * highestWithin(0, SIDE_LOBES.pulses)
    );
  }

  #arrivalOf({ delayMs, peak, floor }: Pulse, shape: number): Arrival {
    const response = this.#filtered[shape]!;
    const early = between(response, delayMs - this.#pulseMs, delayMs + EARLY_SOUND_MS);
    const energy = (total(early) - floor * early.length) / response.pulseEnergy;
    return { delayMs, gainDb: levelOf(clamp(energy, peak, MOST_ENERGY_OVER_PEAK * peak)) };
  }

  get #pulseMs(): number {
    return (1000 * PULSE_PERIODS) / this.#widthHz;
  }

  /** The filter spreads a chirp of another shape evenly, over the time by which the two sweeps differ. */
  #smearAt(delayMs: number, shape: number): number {
    const sweepsMs = CHIRPS.map(({ rising, lengthMs }) => (rising ? lengthMs : -lengthMs));
    const smears = this.#filtered.map((response, other) => {
      if (other === shape) return 0;
      const spreadMs = Math.abs(sweepsMs[other]! - sweepsMs[shape]!);
      const reachMs = Math.min(spreadMs, LONGEST_CHIRP_MS);
      const peak = highest(between(response, delayMs - reachMs, delayMs + reachMs));
      return peak / ((spreadMs / 1000) * this.#widthHz);
    });
    return Math.max(...smears);
  }
}
