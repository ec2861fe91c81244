import {
  BandMeter,
  energyCount,
  type MeterRequest,
  requestEndS,
} from '../../acoustics/band-meter.ts';
import { beepPeak } from '../../acoustics/beep.ts';
import { amplitudeOf } from '../../acoustics/decibels.ts';
import type { AudioDevice } from '../../acoustics/device.ts';
import { type AudioTimeS, later, type ServerTimeMs } from '../../clock/time.ts';
import type { VirtualTime } from '../../clock/virtual-time.ts';
import { lastOf } from '../../lists.ts';
import { clamp } from '../../numbers.ts';
import type { Air } from './air.ts';
import { AIR_RATE } from './echoes.ts';
import { GainControl } from './gain-control.ts';
import type { Hardware } from './hardware.ts';
import { resample } from './samples.ts';

/** Input is delivered, and output taken, in buffers of about this length. */
const BUFFER_S = 0.01;
/** WebKit resamples its microphone for about this long after a stall. */
const PITCH_SHIFT_S = 1;

/** A measurement fills a meter and reads it at once, so one for each sample rate serves all. */
const meters = new Map<number, BandMeter>();

/** A phone in the room model. Change `hardware` at any time, for a latency step or a muted speaker. */
export class ModelledDevice implements AudioDevice {
  readonly hardware: Hardware;
  readonly #index: number;
  readonly #air: Air;
  readonly #time: VirtualTime;
  readonly #gainControl: GainControl;

  constructor(hardware: Hardware, index: number, air: Air, time: VirtualTime) {
    this.hardware = hardware;
    this.#index = index;
    this.#air = air;
    this.#time = time;
    this.#gainControl = new GainControl(hardware);
  }

  get sampleRate(): number {
    return this.hardware.sampleRate;
  }

  get stalledAtS(): AudioTimeS | undefined {
    const stall = lastOf(this.hardware.stalls.filter(({ atS }) => atS <= this.#time.nowS));
    return stall && ((stall.atS * this.#pace) as AudioTimeS);
  }

  readonly toAudio = (timeMs: ServerTimeMs): AudioTimeS =>
    (((timeMs + this.hardware.clockErrorMs) / 1000) * this.#pace) as AudioTimeS;

  nowS(): AudioTimeS {
    return (this.#time.nowS * this.#pace) as AudioTimeS;
  }

  until(atS: AudioTimeS): Promise<void> {
    return this.#time.until(atS / this.#pace);
  }

  play(samples: Float32Array, atS: AudioTimeS): boolean {
    if (atS < this.nowS() + BUFFER_S) return false;
    const airS = atS / this.#pace + this.hardware.outputMs / 1000;
    const sound = resample(samples, this.sampleRate, AIR_RATE);
    this.#gainControl.played(airS, sound);
    this.#air.emit(this.#index, airS, throughSpeaker(sound, this.hardware));
    return true;
  }

  async record(fromS: AudioTimeS, durationS: number): Promise<Float32Array> {
    await this.until(later(fromS, durationS + BUFFER_S));
    const startS = fromS / this.#pace;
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

  async measure(request: MeterRequest): Promise<Float32Array | undefined> {
    const { sampleRate } = this;
    const roundingS = 0.001;
    const samples = await this.record(
      request.fromS,
      requestEndS(request) - request.fromS + roundingS,
    );
    const meter = meters.get(sampleRate) ?? new BandMeter(sampleRate);
    meters.set(sampleRate, meter);
    meter.write(samples, meter.frameAt(request.fromS));
    const energies = new Float32Array(energyCount(request));
    return meter.measure(request, energies) ? energies : undefined;
  }

  /** What the input delivers from `startS` on, in a stretch without a stall. */
  #input(startS: number, length: number): Float32Array {
    const { inputMs, microphoneDb, stalls, pitchShift } = this.hardware;
    const past = stalls.filter(({ atS }) => atS <= startS);
    if (past.some(({ atS, lagMs }) => startS < atS + lagMs / 1000)) return new Float32Array(length);
    const airS = startS - past.reduce((sum, { lagMs }) => sum + lagMs, inputMs) / 1000;
    const speed = past.some(({ atS }) => startS < atS + PITCH_SHIFT_S) ? 1 + pitchShift : 1;
    const sound = this.#air.sample(this.#index, airS, Math.ceil(length * speed));
    this.#gainControl.apply(airS, sound);
    const gain = amplitudeOf(microphoneDb);
    for (let at = 0; at < sound.length; at++) sound[at] = clamp(sound[at]! * gain, -1, 1);
    return resample(sound, AIR_RATE * speed, AIR_RATE).subarray(0, length);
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
