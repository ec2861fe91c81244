import type { Cancel } from '../../../shared/clock/clock.ts';
import type { VirtualTime } from '../../../shared/clock/virtual-time.ts';
import type { AudioTrouble, OpenAudio } from '../../../shared/phone/audio.ts';
import { BUFFER_S, SETTLING_S } from '../../../shared/sound/beep/device.ts';
import type { Hardware } from './hardware.ts';

/** The air forgets sound that is older than this, so a device cannot listen further back. */
export const MEMORY_S = 2.5;

/** The audio that one page of a modelled device has open, on either grade of air. */
export abstract class AudioStream implements OpenAudio {
  /** Change it at any time, for a latency step or a muted speaker. */
  readonly hardware: Hardware;
  readonly voiceProcessing = false;
  /** Whom to tell of trouble, once the phone is watching. */
  trouble?: AudioTrouble;
  /** Set, it makes the next attempt to play or listen throw, as a browser's audio may. */
  throwsOnce = false;
  protected readonly device: number;
  protected readonly time: VirtualTime;
  protected readonly openedS: number;
  readonly #unplayed = new Set<Cancel>();
  #closed = false;

  constructor(hardware: Hardware, device: number, time: VirtualTime) {
    this.hardware = hardware;
    this.device = device;
    this.time = time;
    this.openedS = time.nowS;
  }

  get sampleRate(): number {
    return this.hardware.sampleRate;
  }

  settled(): Promise<void> {
    return this.waitUntil(this.openedS + SETTLING_S);
  }

  watch(trouble: AudioTrouble): void {
    this.trouble = trouble;
  }

  silence(): void {
    for (const cancel of this.#unplayed) cancel();
    this.#unplayed.clear();
  }

  close(): void {
    this.#closed = true;
    this.silence();
  }

  /** Never resolves once the audio is closed. Times here are virtual time's own. */
  protected waitUntil(atS: number): Promise<void> {
    return new Promise((resolve) => this.time.at(atS, () => this.#closed || resolve()));
  }

  /** Has `emit` called when a sound leaves the page. False if that is too soon. */
  protected schedule(atS: number, emit: () => void): boolean {
    this.#throwIfDue();
    if (this.#closed || atS < this.time.nowS) return false;
    const cancel = this.time.at(atS, () => {
      this.#unplayed.delete(cancel);
      emit();
    });
    this.#unplayed.add(cancel);
    return true;
  }

  /** False if the sound of that moment is too long ago. */
  protected canListenTo(atS: number): boolean {
    this.#throwIfDue();
    return atS >= this.time.nowS - MEMORY_S + BUFFER_S;
  }

  #throwIfDue(): void {
    if (!this.throwsOnce) return;
    this.throwsOnce = false;
    throw new Error('The audio device has failed.');
  }
}
