import { randomStream } from '../../../shared/random.ts';
import { SOUND_M_PER_S } from '../../../shared/room/survey/fit/ranges.ts';
import { amplitudeOf, powerOf } from '../../../shared/sound/beep/decibels.ts';
import { binsOf, samplesOf, transformFor } from '../../../shared/sound/beep/fourier.ts';
import type { Band } from '../../../shared/sound/beep/profile.ts';
import type { Waveform } from '../../../shared/sound/beep/waveform.ts';
import { MEMORY_S } from './audio-stream.ts';
import { Bodies } from './bodies.ts';
import { AIR_RATE, Echoes } from './echoes.ts';
import { type Hardware, pocketLossDb, positionAt } from './hardware.ts';
import { type MeasuredPath, MeasuredPaths } from './measured-paths.ts';
import { gainCurve } from './response.ts';
import { mixInto, resample, withEnergy } from './samples.ts';

/** A phone's own speaker is about this far from its microphone. */
const NEAREST_M = 0.1;

/** The path gain at one metre. A phone's own beep then arrives 20 dB under full scale. */
export const GAIN_AT_1_M = 0.01;

/** Sounds that arrive within this many frames of each other share one transform. */
const BATCH_FRAMES = 0.08 * AIR_RATE;
/** Room before a sound, for a device's response to spread it into. */
const LEAD_FRAMES = 256;

/** A sound's spectrum is kept in blocks of bins, and only those within 80 dB of its peak. */
const BLOCK_BINS = 16;
const FAINTEST_SHARE = 1e-8;

/**
 * Of a sound in the room's band, other devices get no more than these shares of the band's edges.
 * Its harmonics lie where nobody listens, and would triple the work.
 */
const CARRIED = { low: 0.7, high: 1.15 };

export interface Acoustics {
  /** Seconds for the echo to fall by 60 dB. Zero for none. */
  rt60S?: number;
  /** A measured response, whose part after the direct sound replaces the synthetic echo. */
  impulseResponse?: Waveform;
  /** Where echo is as strong as the direct sound. */
  criticalDistanceM?: number;
  /** Looped, from a different point for each device. White noise by default. */
  noise?: Waveform;
  /** The noise's RMS at a microphone, in dBFS. */
  noiseDb?: number;
  /** Each device's owner blocks the direct sound of others. */
  bodies?: boolean;
  paths?: readonly MeasuredPath[];
  /** Walls: sound passes only between devices for which this is true. */
  connects?: (a: number, b: number) => boolean;
}

interface Emission {
  from: number;
  atS: number;
  /** How long it rings, echo included. */
  frames: number;
  /** Of its transform. */
  size: number;
  /** Its spectrum, as its own device gets it, and as the others do. */
  stretches: Stretch[];
  carried: Stretch[];
}

interface Stretch {
  firstBin: number;
  bins: Float32Array;
}

/** An emission on its way to one listener. */
interface Arrival {
  emission: Emission;
  frame: number;
  distanceM: number;
  /** How fast that distance shrinks, as a share of the speed of sound. */
  doppler: number;
}

/** Arrivals at one listener, summed. */
interface Heard {
  frame: number;
  samples: Float32Array;
}

/**
 * Carries samples between devices: direct sound that falls with distance, echo, and noise. A beep
 * fills few bins, so sounds are summed as spectra, and each listener's sum is transformed once.
 */
export class Air {
  readonly devices: readonly Hardware[];
  readonly #acoustics: Acoustics;
  readonly #band: Band;
  readonly #echoes: Echoes;
  readonly #bodies?: Bodies;
  readonly #paths: MeasuredPaths;
  readonly #noise: Float32Array;
  readonly #listeners;
  readonly #speakerGains;
  #sum = new Float64Array(0);
  /** The memory of sounds that have been forgotten. Allocating it anew would take a tenth of the time. */
  readonly #spareBuffers: ArrayBufferLike[] = [];

  constructor(devices: readonly Hardware[], room: Acoustics, band: Band, seed: string | number) {
    const { rt60S = 0.5, impulseResponse, noise, noiseDb = -75 } = room;
    const random = randomStream(seed, 'air');
    this.devices = devices;
    this.#acoustics = room;
    this.#band = band;
    this.#echoes = new Echoes({ rt60S, impulseResponse }, devices.length, random);
    this.#paths = new MeasuredPaths(room.paths ?? []);
    if (room.bodies) this.#bodies = new Bodies(devices, randomStream(seed, 'bodies'));
    const loop = noise
      ? resample(noise.samples, noise.sampleRate, AIR_RATE)
      : new Float32Array(3 * AIR_RATE).map(() => random() - 0.5);
    this.#noise = withEnergy(loop, loop.length * powerOf(noiseDb));
    this.#speakerGains = devices.map(
      ({ speakerResponse }) => speakerResponse && gainCurve(speakerResponse, band),
    );
    this.#listeners = devices.map(({ microphoneResponse }) => ({
      gainAt: microphoneResponse && gainCurve(microphoneResponse, band),
      noiseOffset: Math.floor(random() * loop.length),
      coming: [] as Emission[],
      heard: [] as Heard[],
    }));
  }

  emit(from: number, atS: number, samples: Float32Array): void {
    this.#bodies?.followMoves();
    const frames = LEAD_FRAMES + samples.length + Math.max(this.#echoes.frames, this.#paths.frames);
    const transform = transformFor(frames + BATCH_FRAMES);
    const { size } = transform;
    const stretches = loudStretches(binsOf(samples, transform), size / 2);
    const carried = carriedOf(stretches, size, this.#band);
    const gainAt = this.#speakerGains[from];
    if (gainAt) for (const { bins, firstBin } of stretches) shape(bins, firstBin, size, gainAt);

    const emission = { from, atS, frames, size, stretches, carried };
    const { connects } = this.#acoustics;
    for (const [to, listener] of this.#listeners.entries()) {
      // A device that is not listening would else gather all that is ever played.
      while (listener.coming[0] && endS(listener.coming[0]) < atS - 2 * MEMORY_S)
        listener.coming.shift();
      if (from === to || !connects || connects(from, to)) listener.coming.push(emission);
    }
  }

  /** What reaches device `to`. Everything that sounds in the span must have been emitted. */
  sample(to: number, fromS: number, length: number): Float32Array {
    const listener = this.#listeners[to]!;
    const fromFrame = Math.round(fromS * AIR_RATE);
    const isRecent = (endFrame: number) => endFrame > fromFrame - MEMORY_S * AIR_RATE;
    let arrivals = listener.coming
      .map((emission) => this.#arrivalOf(emission, to))
      .filter(({ frame, emission }) => isRecent(frame + emission.frames))
      .sort((a, b) => a.frame - b.frame);
    const isKept = ({ frame, samples }: Heard) => isRecent(frame + samples.length);
    for (const sound of listener.heard) {
      if (!isKept(sound)) this.#spareBuffers.push(sound.samples.buffer);
    }
    listener.heard = listener.heard.filter(isKept);
    while (arrivals[0] && arrivals[0].frame < fromFrame + length) {
      const [frame, size] = [
        Math.floor(arrivals[0].frame) - LEAD_FRAMES,
        arrivals[0].emission.size,
      ];
      const fits = (one: Arrival) =>
        one.emission.size === size && one.frame + one.emission.frames <= frame + LEAD_FRAMES + size;
      listener.heard.push({ frame, samples: this.#render(to, arrivals.filter(fits), frame) });
      arrivals = arrivals.filter((one) => !fits(one));
    }
    listener.coming = arrivals.map(({ emission }) => emission);

    const mix = new Float32Array(length);
    const loop = this.#noise;
    const intoLoop = Math.abs(fromFrame + listener.noiseOffset) % loop.length;
    for (let at = -intoLoop; at < length; at += loop.length) {
      mix.set(loop.subarray(Math.max(0, -at), length - at), Math.max(0, at));
    }
    for (const { frame, samples } of listener.heard) mixInto(mix, samples, frame - fromFrame, 1);
    return mix;
  }

  #arrivalOf(emission: Emission, to: number): Arrival {
    const [sender, listener] = [this.devices[emission.from]!, this.devices[to]!];
    const distanceAt = (timeS: number) =>
      distanceM(positionAt(sender, timeS), positionAt(listener, timeS));
    const startM = distanceAt(emission.atS);
    const flightS = this.#paths.has(emission.from, to) ? 0 : startM / SOUND_M_PER_S;
    const stepS = 0.2;
    return {
      emission,
      frame: (emission.atS + flightS) * AIR_RATE,
      distanceM: startM,
      doppler: (startM - distanceAt(emission.atS + stepS)) / stepS / SOUND_M_PER_S,
    };
  }

  /** The sound of arrivals that fit one transform, from `originFrame` on. */
  #render(to: number, arrivals: Arrival[], originFrame: number): Float32Array {
    const { size } = arrivals[0]!.emission;
    if (this.#sum.length < size + 2) this.#sum = new Float64Array(size + 2);
    const sum = this.#sum.subarray(0, size + 2).fill(0);
    for (const arrival of arrivals) this.#add(sum, arrival, to, arrival.frame - originFrame);
    const { gainAt } = this.#listeners[to]!;
    if (gainAt) shape(sum, 0, size, gainAt);
    const endFrame = Math.max(...arrivals.map(({ frame, emission }) => frame + emission.frames));
    const length = Math.min(size, Math.ceil(endFrame - originFrame));
    const spare = new Float32Array(this.#spareBuffers.pop() ?? new ArrayBuffer(0));
    return samplesOf(sum, size, length, spare.length >= length ? spare : undefined);
  }

  /** The path's response at a bin is `direct`, plus `diffuse` times `echo` at that bin plus `shift`. */
  #pathOf({ emission: { from, size }, distanceM }: Arrival, to: number) {
    const { criticalDistanceM = 2 } = this.#acoustics;
    const [sender, listener] = [this.devices[from]!, this.devices[to]!];
    const gainAt1M = GAIN_AT_1_M * amplitudeOf(-pocketLossDb(sender, listener));
    // No cloth and no body is between a phone's own speaker and its microphone.
    const direct =
      from === to
        ? (amplitudeOf(listener.selfDb) * GAIN_AT_1_M) / distanceM
        : ((this.#bodies?.gainBetween(from, to) ?? 1) * gainAt1M) / distanceM;
    // Diffuse echo still thins out with distance, here by 3 dB for each doubling.
    const diffuse =
      gainAt1M / Math.sqrt(criticalDistanceM * Math.max(criticalDistanceM, distanceM));
    const measured = this.#paths.between(from, to, size);
    if (measured) {
      const echoed = this.#echoes.frames > 0 ? diffuse : 0;
      return { direct: 0, diffuse: Math.hypot(direct, echoed), echo: measured, shift: 0 };
    }
    const { bins: echo, shift } = this.#echoes.between(from, to, size);
    return { direct, diffuse, echo, shift };
  }

  #add(sum: Float64Array, arrival: Arrival, to: number, delayFrames: number): void {
    const { emission, doppler } = arrival;
    const { size } = emission;
    const stretches = emission.from === to ? emission.stretches : emission.carried;
    const { direct, diffuse, echo, shift } = this.#pathOf(arrival, to);
    const turn = (-2 * Math.PI * delayFrames) / size;
    const [turnRe, turnIm] = [Math.cos(turn), Math.sin(turn)];
    for (const { firstBin, bins } of stretches) {
      const heardBin = firstBin + Math.round(doppler * (firstBin + bins.length / 4));
      const length = Math.min(bins.length, size - 2 * (heardBin + shift));
      let delayRe = Math.cos(turn * heardBin);
      let delayIm = Math.sin(turn * heardBin);
      for (let at = 0, into = 2 * heardBin; at < length; at += 2, into += 2) {
        const pathRe = direct + diffuse * echo[into + 2 * shift]!;
        const pathIm = diffuse * echo[into + 2 * shift + 1]!;
        const re = bins[at]! * delayRe - bins[at + 1]! * delayIm;
        const im = bins[at]! * delayIm + bins[at + 1]! * delayRe;
        sum[into]! += re * pathRe - im * pathIm;
        sum[into + 1]! += re * pathIm + im * pathRe;
        const turnedRe = delayRe * turnRe - delayIm * turnIm;
        delayIm = delayRe * turnIm + delayIm * turnRe;
        delayRe = turnedRe;
      }
    }
  }
}

type Place = ReturnType<typeof positionAt>;

export function distanceM(a: Place, b: Place): number {
  return Math.max(
    NEAREST_M,
    Math.sqrt((a.xM - b.xM) ** 2 + (a.yM - b.yM) ** 2 + (a.zM - b.zM) ** 2),
  );
}

function endS({ atS, frames }: Emission): number {
  return atS + frames / AIR_RATE;
}

function loudStretches(bins: Float64Array, binCount: number): Stretch[] {
  const peaks = new Float64Array(binCount / BLOCK_BINS);
  for (let block = 0, at = 0; block < peaks.length; block++) {
    let peak = 0;
    for (const end = at + 2 * BLOCK_BINS; at < end; at += 2) {
      const power = bins[at]! * bins[at]! + bins[at + 1]! * bins[at + 1]!;
      if (power > peak) peak = power;
    }
    peaks[block] = peak;
  }
  const floor = FAINTEST_SHARE * Math.max(...peaks);
  const stretches: Stretch[] = [];
  for (let block = 0; block < peaks.length; block++) {
    const firstBin = block * BLOCK_BINS;
    while (peaks[block]! > floor) block++;
    const loud = bins.subarray(2 * firstBin, 2 * block * BLOCK_BINS);
    if (loud.length > 0) stretches.push({ firstBin, bins: new Float32Array(loud) });
  }
  return stretches;
}

/** The parts share their bins with the stretches. */
function carriedOf(stretches: Stretch[], size: number, { lowHz, highHz }: Band): Stretch[] {
  const between = (fromHz: number, toHz: number) =>
    stretches.flatMap(({ firstBin, bins }) => {
      const offsetOf = (hz: number) => Math.max(0, Math.round((hz * size) / AIR_RATE) - firstBin);
      const part = bins.subarray(2 * offsetOf(fromHz), 2 * offsetOf(toHz));
      return part.length > 0 ? { firstBin: firstBin + offsetOf(fromHz), bins: part } : [];
    });
  const energyOf = (some: Stretch[]) => {
    let energy = 0;
    for (const { bins } of some) for (let at = 0; at < bins.length; at++) energy += bins[at]! ** 2;
    return energy;
  };
  const isInBand = energyOf(between(lowHz, highHz)) > 0.8 * energyOf(stretches);
  return isInBand ? between(CARRIED.low * lowHz, CARRIED.high * highHz) : stretches;
}

/** Applies a speaker's or a microphone's response. */
function shape(
  bins: Float32Array | Float64Array,
  firstBin: number,
  size: number,
  gainAt: (hz: number) => number,
): void {
  for (let at = 0; at < bins.length; at += 2) {
    if (bins[at] === 0) continue;
    const gain = gainAt(((firstBin + at / 2) * AIR_RATE) / size);
    bins[at]! *= gain;
    bins[at + 1]! *= gain;
  }
}
