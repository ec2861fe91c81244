import { type AudioTimeS, type LocalTimeMs, later } from '../../shared/clock/time.ts';
import type { AudioTrouble, InputSpectrum } from '../../shared/phone/audio.ts';
import { within } from '../../shared/phone/audio-fault.ts';
import type { SoundCard } from '../../shared/phone/sampled-audio.ts';
import {
  type BandEnergies,
  energiesIn,
  frameCount,
  type MeterRequest,
} from '../../shared/sound/beep/band-meter.ts';
import { BUFFER_S, SETTLING_S } from '../../shared/sound/beep/device.ts';
import { pageClock } from '../local-clock.ts';
import { AudioClock } from './audio-clock.ts';
import { watchAudio } from './audio-watch.ts';
import type { MeterMessage, MeterTask } from './meter-messages.ts';
import { type Microphone, openMicrophone, requireAudioSupport } from './microphone.ts';
import { outputSlips, playsToHeadphones, Speaker } from './speaker.ts';
import earUrl from './worklet/meter.ts?worker&url';

/** On each heartbeat: about 30 dB a second, so that a slow meter still shows a short beep. */
const LEVEL_SINK_DB = 0.3;

/** About as long as a beep, and fine enough to part the lanes of a full page. */
const SPECTRUM = { fftSize: 8192, smoothingTimeConstant: 0 };

/** Time for a person to find the browser's question, and for a crowded network to bring a script. */
const ALLOWS_WITHIN_MS = 30_000;
const LOADS_WITHIN_MS = 15_000;

/** Call it inside a tap: browsers start audio only then. */
export async function openAudio(): Promise<SoundCard> {
  requireAudioSupport();
  // The microphone comes first, since opening it changes an iPhone's speaker and sample rate.
  // A page that is capturing may start audio without a further tap.
  const opening = openMicrophone();
  let context: AudioContext | undefined;
  try {
    const microphone = await within(pageClock, ALLOWS_WITHIN_MS, 'microphone-unanswered', opening);
    context = new AudioContext({ latencyHint: BUFFER_S });
    context.resume().catch(() => {});
    await within(
      pageClock,
      LOADS_WITHIN_MS,
      'audio-failed',
      context.audioWorklet.addModule(earUrl),
    );
    return new BrowserAudio(context, microphone);
  } catch (error) {
    // An answer that comes too late must not leave the microphone on.
    opening.then(({ stream }) => release(context, stream)).catch(() => {});
    throw error;
  }
}

function release(context: AudioContext | undefined, stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
  if (context && context.state !== 'closed') void context.close();
}

/** A browser's speaker and microphone. */
class BrowserAudio implements SoundCard {
  readonly sampleRate: number;
  readonly voiceProcessing: boolean;
  readonly cancelsEcho: boolean;
  readonly outputSlips: boolean;
  readonly playsToHeadphones = playsToHeadphones;
  inputLevelDb = -Infinity;
  stalledAtS?: AudioTimeS;
  readonly #track: MediaStreamTrack;
  readonly #context: AudioContext;
  readonly #input: MediaStreamAudioSourceNode;
  readonly #meter: AudioWorkletNode;
  readonly #speaker: Speaker;
  readonly #clock = new AudioClock();
  readonly #asked = new Map<number, (answer?: Float32Array) => void>();
  readonly #closed = new AbortController();
  #analyser?: AnalyserNode;
  #tasks = 0;

  constructor(context: AudioContext, { stream, voiceProcessing, cancelsEcho }: Microphone) {
    this.#context = context;
    this.#track = stream.getAudioTracks()[0]!;
    this.sampleRate = context.sampleRate;
    this.voiceProcessing = voiceProcessing;
    this.cancelsEcho = cancelsEcho;
    this.outputSlips = outputSlips(context);
    this.#speaker = new Speaker(context);
    this.#input = context.createMediaStreamSource(stream);
    this.#meter = new AudioWorkletNode(context, 'meter');
    // The meter's output is silent. Some browsers run a node only if it leads to the destination.
    this.#input.connect(this.#meter).connect(context.destination);
    this.#meter.port.onmessage = ({ data }: MessageEvent<MeterMessage>) => this.#hear(data);
  }

  nowS(): AudioTimeS {
    return this.#context.currentTime as AudioTimeS;
  }

  toAudioTimeS(localMs: LocalTimeMs): AudioTimeS {
    return this.#clock.toAudio(localMs);
  }

  settled(): Promise<void> {
    return this.until(SETTLING_S as AudioTimeS);
  }

  async until(dueS: AudioTimeS): Promise<void> {
    await this.#ask({ dueS });
  }

  play(samples: Float32Array, atS: AudioTimeS): boolean {
    return this.#speaker.play(samples, atS);
  }

  record(fromS: AudioTimeS, durationS: number): Promise<Float32Array | undefined> {
    const answer = new Float32Array(Math.round(durationS * this.sampleRate));
    return this.#ask({ dueS: later(fromS, durationS), recordFromS: fromS, answer });
  }

  async measure(request: MeterRequest): Promise<BandEnergies | undefined> {
    const { sampleRate } = this;
    const samples = await this.record(request.fromS, frameCount(request, sampleRate) / sampleRate);
    return samples && energiesIn(samples, sampleRate, request);
  }

  inputSpectrum(): InputSpectrum {
    if (!this.#analyser) {
      this.#analyser = new AnalyserNode(this.#context, SPECTRUM);
      this.#input.connect(this.#analyser);
    }
    const levelsDb = new Float32Array(this.#analyser.frequencyBinCount);
    this.#analyser.getFloatFrequencyData(levelsDb);
    return { binHz: this.sampleRate / SPECTRUM.fftSize, levelsDb };
  }

  silence(): void {
    this.#speaker.silence();
  }

  watch(trouble: AudioTrouble): void {
    const stalled = () => {
      this.#clock.read(this.nowS(), pageClock.nowMs());
      // A start that never comes is for the set-up to report.
      return this.nowS() >= SETTLING_S && this.#clock.stalled(pageClock.nowMs());
    };
    watchAudio(
      { context: this.#context, track: this.#track, stalled },
      trouble,
      this.#closed.signal,
    );
  }

  close(): void {
    this.#closed.abort();
    this.#meter.port.close();
    this.silence();
    release(this.#context, this.#input.mediaStream);
  }

  #ask(task: Omit<MeterTask, 'id'>): Promise<Float32Array | undefined> {
    const id = this.#tasks++;
    this.#meter.port.postMessage({ id, ...task }, task.answer ? [task.answer.buffer] : []);
    return new Promise((resolve) => this.#asked.set(id, resolve));
  }

  #hear(message: MeterMessage): void {
    if (typeof message === 'number') {
      this.#clock.read(this.nowS(), pageClock.nowMs());
      this.inputLevelDb = Math.max(message, this.inputLevelDb - LEVEL_SINK_DB);
    } else if (message === 'gap') {
      this.stalledAtS = this.nowS();
    } else {
      // A muted microphone delivers zeros, which are not the room's silence.
      this.#asked.get(message.id)?.(this.#track.muted ? undefined : message.answer);
      this.#asked.delete(message.id);
    }
  }
}
