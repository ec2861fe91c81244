import type { Reading } from '../protocol/reading.ts';
import type { SoundingTask } from '../protocol/sounding-task.ts';
import type { AcousticSettings } from '../sound/beep/settings.ts';
import type { RollCallTask } from '../sound/measuring/roll-call.ts';
import type { RollCallReport } from '../sound/measuring/roll-call-report.ts';
import type { SelfTest, SelfTestOptions } from '../sound/measuring/self-test.ts';
import type { AcousticMedium } from './slots/acoustic-medium.ts';

export interface AudioTrouble {
  /** The sound goes another way than it did, so what was measured of it is void. */
  changed(): void;
  /** The microphone has gone, as when a headset is pulled out. Another may be there. */
  ended(): void;
  /** Its latency has grown too far to follow. Only audio that is opened afresh is rid of that. */
  lagging(): void;
  /** The audio has stopped, and stays so. */
  lost(): void;
  /** The device has thrown an exception. */
  threw(): void;
}

export interface InputSpectrum {
  binHz: number;
  levelsDb: Float32Array;
}

/** A speaker and a microphone that a page has opened. Once closed, tasks to it go unanswered. */
export interface OpenAudio {
  readonly sampleRate: number;
  /** The browser kept echo cancellation, noise suppression or gain control on. */
  readonly voiceProcessing: boolean;
  /** Of those, it kept echo cancellation, which removes the device's own sound from its input. */
  readonly cancelsEcho?: boolean;
  /** What the microphone picks up now, in dBFS. */
  readonly inputLevelDb?: number;
  /** The same by frequency, for the page to draw. */
  inputSpectrum?(): InputSpectrum | undefined;
  /** By the name that the system gives its output. */
  playsToHeadphones?(): Promise<boolean>;
  /** Resolves after the first moments, in which a browser is still filling its buffers. */
  settled(): Promise<void>;
  /** Call it once. */
  watch(trouble: AudioTrouble): void;
  /** Takes back the sounds that have been handed over. */
  silence(): void;
  close(): void;
}

export type SoundMedium = Pick<AcousticMedium, 'exchange' | 'listenTo'>;

/**
 * All that a phone does by sound. `SampledAudio` does it with samples, on a page and in the room
 * model. The model's quick air works the answers out from the geometry instead.
 */
export interface PhoneAudio extends OpenAudio {
  selfTest(options: SelfTestOptions): Promise<SelfTest>;
  /** Undefined if the phone did not get to call. */
  answerRollCall(task: RollCallTask): Promise<RollCallReport | undefined>;
  /** The nodes of a page each open their own. Those of one run share what they learn of the latency. */
  openMedium(settings: AcousticSettings, runId: string): SoundMedium;
  answerSounding(task: SoundingTask, calledOff: () => boolean): Promise<Reading[]>;
}
