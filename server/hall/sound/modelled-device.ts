import { type AudioTimeS, type LocalTimeMs, later } from '../../../shared/clock/time.ts';
import type { VirtualTime } from '../../../shared/clock/virtual-time.ts';
import { lastOf } from '../../../shared/lists.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { SoundCard } from '../../../shared/phone/sampled-audio.ts';
import { randomStream } from '../../../shared/random.ts';
import {
  energiesIn,
  type MeterRequest,
  requestEndS,
} from '../../../shared/sound/beep/band-meter.ts';
import { beepPeak } from '../../../shared/sound/beep/beep.ts';
import { amplitudeOf } from '../../../shared/sound/beep/decibels.ts';
import { BUFFER_S, QUANTUM } from '../../../shared/sound/beep/device.ts';
import type { Air } from './air.ts';
import { AudioStream } from './audio-stream.ts';
import { AIR_RATE } from './echoes.ts';
import { GainControl } from './gain-control.ts';
import type { Hardware } from './hardware.ts';
import { resample } from './samples.ts';

/** What the page does with an answer, on the machine of the benchmarks. A roll call costs the most. */
const COMPUTING_S = { detection: 0.001, eachSecondRecorded: 0.004 };
/** WebKit resamples its microphone for about this long after a stall. */
const PITCH_SHIFT_S = 1;

/** A page keeps its best reading of the audio clock for about this long. */
const READING_S = 0.25;

/** A moment that is the end of a buffer must not read as just before it. */
const ROUNDING = 1e-6;
/** A meter rounds its windows to whole frames, so it is given a little more than they span. */
const METER_ROUNDING_S = 0.001;

/**
 * A modelled device's sound card, on the air of samples. As in a browser, its clock moves a buffer at
 * a time, and the page takes answers from it one after another, each once it is done with the last.
 */
export class ModelledDevice extends AudioStream implements SoundCard {
  readonly #air: Air;
  readonly #toVirtualS: (localMs: LocalTimeMs) => number;
  readonly #gainControl: GainControl;
  #computingUntilS = 0;

  /** `toVirtualS` gives the moment at which the page's own clock reads so. */
  constructor(
    air: Air,
    device: number,
    time: VirtualTime,
    toVirtualS: (localMs: LocalTimeMs) => number,
  ) {
    super(air.devices[device]!, device, time);
    this.#air = air;
    this.#toVirtualS = toVirtualS;
    this.#gainControl = new GainControl(this.hardware);
  }

  get stalledAtS(): AudioTimeS | undefined {
    const stall = lastOf(this.hardware.stalls.filter(({ atS }) => atS <= this.time.nowS));
    return stall && ((stall.atS * this.#pace) as AudioTimeS);
  }

  get outputSlips(): boolean {
    return this.hardware.underruns !== undefined;
  }

  toAudioTimeS(localMs: LocalTimeMs): AudioTimeS {
    const atS = this.#toVirtualS(localMs) + (this.hardware.clockErrorMs + this.#jitterMs) / 1000;
    return (atS * this.#pace) as AudioTimeS;
  }

  nowS(): AudioTimeS {
    const buffers = Math.floor((this.time.nowS * this.#pace) / this.#bufferS + ROUNDING);
    return (buffers * this.#bufferS) as AudioTimeS;
  }

  until(atS: AudioTimeS): Promise<void> {
    const buffers = Math.ceil(atS / this.#bufferS);
    return this.waitUntil((buffers * this.#bufferS) / this.#pace);
  }

  play(samples: Float32Array, atS: AudioTimeS): boolean {
    return this.schedule(atS / this.#pace, () => {
      const airS = this.time.nowS + this.#outputMs / 1000;
      const sound = resample(samples, this.sampleRate, AIR_RATE);
      this.#gainControl.played(airS, sound);
      this.#air.emit(this.device, airS, throughSpeaker(sound, this.hardware));
    });
  }

  async record(fromS: AudioTimeS, durationS: number): Promise<Float32Array | undefined> {
    await this.until(later(fromS, durationS));
    const samples = this.#recorded(fromS, durationS);
    await this.#compute(COMPUTING_S.eachSecondRecorded * durationS);
    return samples;
  }

  async measure(request: MeterRequest): Promise<Float32Array | undefined> {
    const endS = later(requestEndS(request), METER_ROUNDING_S);
    await this.until(endS);
    const samples = this.#recorded(request.fromS, endS - request.fromS);
    const energies = samples && energiesIn(samples, this.sampleRate, request);
    await this.#compute(COMPUTING_S.detection);
    return energies;
  }

  #compute(costS: number): Promise<void> {
    const fromS = Math.max(this.time.nowS, this.#computingUntilS);
    this.#computingUntilS = fromS + costS * this.hardware.slowness;
    return this.waitUntil(this.#computingUntilS);
  }

  #recorded(fromS: AudioTimeS, durationS: number): Float32Array | undefined {
    const startS = fromS / this.#pace;
    if (!this.canListenTo(startS)) return undefined;
    const length = Math.round(durationS * AIR_RATE);
    // The input changes at each stall, at its end, and again when the pitch is back.
    const edges = this.hardware.stalls
      .flatMap(({ atS, lagMs }) => [atS, atS + lagMs / 1000, atS + PITCH_SHIFT_S])
      .map((timeS) => Math.ceil((timeS - startS) * AIR_RATE))
      .filter((frame) => frame > 0 && frame < length);
    if (edges.length === 0) return resample(this.#input(startS, length), AIR_RATE, this.sampleRate);
    const sound = new Float32Array(length);
    let from = 0;
    for (const to of [...new Set(edges.sort((a, b) => a - b)), length]) {
      sound.set(this.#input(startS + from / AIR_RATE, to - from), from);
      from = to;
    }
    return resample(sound, AIR_RATE, this.sampleRate);
  }

  /** What the input delivers from `startS` on, in a stretch without a stall. */
  #input(startS: number, length: number): Float32Array {
    const { inputMs, microphoneDb, stalls, pitchShift } = this.hardware;
    const past = stalls.filter(({ atS }) => atS <= startS);
    if (past.some(({ atS, lagMs }) => startS < atS + lagMs / 1000)) return new Float32Array(length);
    const airS = startS - past.reduce((sum, { lagMs }) => sum + lagMs, inputMs) / 1000;
    const speed = past.some(({ atS }) => startS < atS + PITCH_SHIFT_S) ? 1 + pitchShift : 1;
    const sound = this.#air.sample(this.device, airS, Math.ceil(length * speed));
    this.#gainControl.apply(airS, sound);
    const gain = amplitudeOf(microphoneDb);
    for (let at = 0; at < sound.length; at++) sound[at] = clamp(sound[at]! * gain, -1, 1);
    return resample(sound, AIR_RATE * speed, AIR_RATE).subarray(0, length);
  }

  get #jitterMs(): number {
    const { clockJitterMs } = this.hardware;
    if (clockJitterMs === 0) return 0;
    const reading = randomStream(this.device, `clock/${Math.floor(this.time.nowS / READING_S)}`);
    return clockJitterMs * (2 * reading() - 1);
  }

  /** As it is now, after the underruns since the audio was opened. */
  get #outputMs(): number {
    const { outputMs, underruns = [] } = this.hardware;
    const past = underruns.filter(({ atS }) => atS > this.openedS && atS <= this.time.nowS);
    return past.reduce((sum, { lagMs }) => sum + lagMs, outputMs);
  }

  get #bufferS(): number {
    return this.outputSlips ? QUANTUM / this.sampleRate : BUFFER_S;
  }

  get #pace(): number {
    return 1 + this.hardware.driftPpm / 1e6;
  }
}

function throughSpeaker(samples: Float32Array, hardware: Hardware): Float32Array {
  const { clipsAt, speakerDb, secondHarmonicDb, thirdHarmonicDb } = hardware;
  const gain = amplitudeOf(speakerDb);
  // A tone of amplitude a gives x² a harmonic of a²/2, and x³ one of a³/4.
  const square = (2 * amplitudeOf(secondHarmonicDb)) / beepPeak(1);
  const cube = (4 * amplitudeOf(thirdHarmonicDb)) / beepPeak(1) ** 2;
  const sound = new Float32Array(samples.length);
  for (let at = 0; at < sound.length; at++) {
    const x = clamp(samples[at]!, -clipsAt, clipsAt);
    sound[at] = gain * x * (1 + square * x - cube * x * x);
  }
  return sound;
}
