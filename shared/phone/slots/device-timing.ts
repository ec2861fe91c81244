import { type AudioTimeS, leadMs, type ServerTimeMs } from '../../clock/time.ts';
import type { AudioDevice } from '../../sound/beep/device.ts';
import type { AcousticSettings } from '../../sound/beep/settings.ts';
import { TurnAround } from '../../sound/measuring/turn-around.ts';
import { LatencyTracker } from './latency-tracker.ts';

/** Work that one node of a device does for all of them, once in a slot. */
type Chore = 'time-own-beep' | 'time-neighbour' | 'time-answer';

/**
 * When a device's sounds leave and arrive during a run. All the nodes of a page share this. It tells
 * them where to listen, and never what to hear.
 */
export class DeviceTiming {
  readonly latency: LatencyTracker;
  readonly turnAround = new TurnAround();
  readonly toAudio: (time: ServerTimeMs) => AudioTimeS;
  /** The device carries several nodes. */
  readonly isShared: boolean;
  /** The latest in which any node of the device beeped, and so had the latency timed. */
  lastBeepSlot = -Infinity;
  /** At the last slot, or before the first at the roll call. */
  #clockLeadMs?: number;
  /** When the last own beep was played whose round trip is accounted for. */
  #timedAtS = -Infinity;
  #begun?: { startMs: ServerTimeMs; startS: AudioTimeS };
  readonly #choresDoneAtS = new Map<Chore, AudioTimeS>();

  constructor(
    toAudio: (time: ServerTimeMs) => AudioTimeS,
    settings: AcousticSettings,
    { leadAtRollCallMs, isShared = false }: { leadAtRollCallMs?: number; isShared?: boolean } = {},
  ) {
    const { plan } = settings;
    this.toAudio = toAudio;
    this.isShared = isShared;
    this.latency = new LatencyTracker(settings, plan.kind === 'open' ? 0 : plan.toneMs);
    this.#clockLeadMs = leadAtRollCallMs;
  }

  /** Gives the slot's start on the audio clock. The first node to begin a slot reads the clock for all. */
  beginSlot(slot: number, startMs: ServerTimeMs): AudioTimeS {
    if (this.#begun?.startMs === startMs) return this.#begun.startS;
    const startS = this.toAudio(startMs);
    const clockLeadMs = leadMs(startS, startMs);
    this.latency.beginSlot(slot, (this.#clockLeadMs ?? clockLeadMs) - clockLeadMs);
    this.#clockLeadMs = clockLeadMs;
    this.#begun = { startMs, startS };
    return startS;
  }

  /** An input that falls behind shows a stall. Without one, an output that can slip is the likelier to have. */
  heardOwnBeep(slot: number, playS: AudioTimeS, roundTripMs: number, device: AudioDevice): void {
    const stalled = device.stalledAtS !== undefined && device.stalledAtS > this.#timedAtS;
    this.latency.heardSelf(slot, roundTripMs, device.outputSlips && !stalled ? 'output' : 'input');
    if (!this.latency.unsure) this.#timedAtS = playS;
  }

  /**
   * The device's own beep was nowhere to be found, as when its speaker is muted. A node alone can still
   * search each slot. Of several, only one can, so they stop waiting for a beep to be timed.
   */
  missedOwnBeep(slot: number): void {
    if (this.isShared) this.latency.stopWaitingForBeep(slot);
  }

  /** True for the first node that offers to do this in the slot that starts then. */
  takeChore(chore: Chore, startS: AudioTimeS): boolean {
    if (this.#choresDoneAtS.get(chore) === startS) return false;
    this.#choresDoneAtS.set(chore, startS);
    return true;
  }
}
