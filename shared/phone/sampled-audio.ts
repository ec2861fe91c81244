import { type AudioTimeS, type LocalTimeMs, leadMs, type ServerTimeMs } from '../clock/time.ts';
import type { SoundingTask } from '../protocol/sounding-task.ts';
import type { AudioDevice } from '../sound/beep/device.ts';
import type { AcousticSettings } from '../sound/beep/settings.ts';
import { SharedDevice } from '../sound/beep/shared-device.ts';
import { answerRollCall, type RollCallTask } from '../sound/measuring/roll-call.ts';
import { type SelfTestOptions, selfTest } from '../sound/measuring/self-test.ts';
import type { AudioTrouble, OpenAudio, PhoneAudio, SoundMedium } from './audio.ts';
import type { Connection } from './connection.ts';
import { AcousticMedium } from './slots/acoustic-medium.ts';
import { DeviceTiming } from './slots/device-timing.ts';
import { answerSounding } from './sounding/answer.ts';

/** Web Audio, or a device of the room model. */
export interface SoundCard extends AudioDevice, OpenAudio {
  toAudioTimeS(localMs: LocalTimeMs): AudioTimeS;
}

/**
 * How far a round trip may grow beyond the self-test's, since every slot waits for the slowest phone.
 * Chromium's stops by itself, and has been seen to grow by 221 ms. WebKit's has no limit: WebKitGTK's
 * input gains 50 to 90 ms a minute, and Safari's output keeps every underrun.
 */
const MOST_GROWTH_MS = 300;

/** Runs the physical layer on a sound card, at times that the server's clock gives. */
export class SampledAudio implements PhoneAudio {
  readonly sampleRate: number;
  readonly voiceProcessing: boolean;
  readonly cancelsEcho?: boolean;
  readonly #card: SoundCard;
  /** The card, for the physical layer. Much of that works in the background, where nobody could catch. */
  readonly #device: AudioDevice;
  readonly #connection: Connection;
  /** Set if the page carries several nodes. */
  readonly #shared?: SharedDevice;
  #sharedTiming?: { key: string; timing: DeviceTiming };
  #trouble?: AudioTrouble;
  #leadAtRollCallMs?: number;
  #mostRoundTripMs = Infinity;

  constructor(card: SoundCard, connection: Connection, nodeCount = 1) {
    this.sampleRate = card.sampleRate;
    this.voiceProcessing = card.voiceProcessing;
    this.cancelsEcho = card.cancelsEcho;
    this.#card = card;
    this.#device = guarded(card, () => this.#trouble?.threw());
    this.#connection = connection;
    if (nodeCount > 1) this.#shared = new SharedDevice(this.#device, nodeCount);
  }

  get inputLevelDb(): number | undefined {
    return this.#card.inputLevelDb;
  }

  inputSpectrum() {
    return this.#card.inputSpectrum?.();
  }

  async playsToHeadphones(): Promise<boolean> {
    return (await this.#card.playsToHeadphones?.()) ?? false;
  }

  settled(): Promise<void> {
    return this.#card.settled();
  }

  watch(trouble: AudioTrouble): void {
    this.#trouble = trouble;
    this.#card.watch(trouble);
  }

  silence(): void {
    this.#card.silence();
  }

  close(): void {
    this.#card.close();
  }

  async selfTest(options: SelfTestOptions) {
    const result = await selfTest(this.#device, options);
    if (result.ok) this.#mostRoundTripMs = result.roundTripMs + MOST_GROWTH_MS;
    return result;
  }

  answerRollCall(task: RollCallTask) {
    const { startMs, only } = task.plan;
    const isMeasured = only?.measured.includes(task.index) ?? true;
    if (isMeasured) this.#leadAtRollCallMs = leadMs(this.#toAudio(startMs), startMs);
    return answerRollCall(this.#device, this.#toAudio, task);
  }

  openMedium(settings: AcousticSettings, runId: string): SoundMedium {
    const medium = this.#mediumFor(settings, runId);
    return {
      listenTo: (changed) => medium.listenTo(changed),
      exchange: async (slot, startMs, beeps) => {
        if (medium.roundTripMs <= this.#mostRoundTripMs)
          return medium.exchange(slot, startMs, beeps);
        this.#trouble?.lagging();
        return { heard: null, sent: false };
      },
    };
  }

  #mediumFor(settings: AcousticSettings, runId: string): AcousticMedium {
    const timing = new DeviceTiming(this.#toAudio, settings, {
      leadAtRollCallMs: this.#leadAtRollCallMs,
      isShared: this.#shared !== undefined,
    });
    if (!this.#shared) return new AcousticMedium(this.#device, timing, settings);

    const { plan, inputMs, outputMs } = settings;
    const key = JSON.stringify([runId, plan, inputMs, outputMs]);
    if (this.#sharedTiming?.key !== key) this.#sharedTiming = { key, timing };
    return new AcousticMedium(this.#shared, this.#sharedTiming.timing, settings);
  }

  answerSounding(task: SoundingTask, calledOff: () => boolean) {
    const clockBoundMs = () => this.#connection.clockBoundMs;
    const node = { device: this.#device, toAudio: this.#toAudio, calledOff, clockBoundMs };
    return answerSounding(node, task);
  }

  readonly #toAudio = (timeMs: ServerTimeMs): AudioTimeS =>
    this.#card.toAudioTimeS(this.#connection.serverClock.toLocal(timeMs));
}

/** A device that never throws. It reports the exception, and answers as if it could not play or listen. */
function guarded(card: AudioDevice, threw: () => void): AudioDevice {
  async function listen<Answer>(ask: () => Promise<Answer>): Promise<Answer | undefined> {
    try {
      return await ask();
    } catch {
      threw();
      return undefined;
    }
  }
  return {
    sampleRate: card.sampleRate,
    outputSlips: card.outputSlips,
    get stalledAtS() {
      return card.stalledAtS;
    },
    nowS: () => card.nowS(),
    until: (atS) => card.until(atS),
    record: (fromS, durationS) => listen(() => card.record(fromS, durationS)),
    measure: (request) => listen(() => card.measure(request)),
    play(samples, atS) {
      try {
        return card.play(samples, atS);
      } catch {
        threw();
        return false;
      }
    },
  };
}
