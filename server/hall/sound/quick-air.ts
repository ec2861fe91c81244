import { SOUND_M_PER_S } from '../../../shared/room/survey/fit/ranges.ts';
import { beepLevelDb } from '../../../shared/sound/beep/beep.ts';
import { decibels } from '../../../shared/sound/beep/decibels.ts';
import { laneCountOf, type SignalPlan } from '../../../shared/sound/beep/signal-plan.ts';
import { distanceM, GAIN_AT_1_M } from './air.ts';
import { type Hardware, pocketLossDb, positionAt } from './hardware.ts';

/** A beep is heard if it starts this close to where the listener expects it, flight aside. */
const TIMING_TOLERANCE_S = 0.03;

/** Longer than a device remembers its input. */
const MEMORY_S = 5;

export interface QuickBeep {
  from: number;
  /** When it leaves the speaker. */
  atS: number;
  plan: SignalPlan;
  slot: number;
  volume: number;
  lane?: number;
}

/** What one device listens for in one slot. */
export interface QuickWindow extends Omit<QuickBeep, 'from' | 'volume' | 'lane'> {
  listener: number;
  lanes?: readonly number[];
}

/**
 * A perfect air, which makes no samples. A beep is heard at any distance, if it comes at the right
 * time and on the right tones. So any wrong slot on it is a fault of the room or of the phone.
 */
export class QuickAir {
  readonly devices: readonly Hardware[];
  #beeps: QuickBeep[] = [];
  /** For each roll call, by its start: each call's number, its device, and how late it was. */
  readonly #calls = new Map<number, Map<number, { device: number; lateMs: number }>>();

  constructor(devices: readonly Hardware[]) {
    this.devices = devices;
  }

  beep(beep: QuickBeep): void {
    const oldest = this.#beeps[0];
    if (oldest && oldest.atS < beep.atS - 2 * MEMORY_S) {
      this.#beeps = this.#beeps.filter(({ atS }) => atS > beep.atS - MEMORY_S);
    }
    this.#beeps.push(beep);
  }

  /** The level of the loudest beep in the window. Undefined if it holds none. */
  loudestDb(window: QuickWindow): number | undefined {
    const heard = this.#beeps.filter(
      (beep) =>
        Math.abs(beep.atS - window.atS) <= TIMING_TOLERANCE_S &&
        beep.from !== window.listener &&
        isOnTonesOf(window, beep),
    );
    if (heard.length === 0) return undefined;
    const levelDbOf = ({ from, plan, volume }: QuickBeep) =>
      beepLevelDb(plan, volume) + this.path(from, window.listener).gainDb;
    return Math.max(...heard.map(levelDbOf));
  }

  callsIn(rollCall: number) {
    if (!this.#calls.has(rollCall)) this.#calls.set(rollCall, new Map());
    return this.#calls.get(rollCall)!;
  }

  /** The direct sound from one device's speaker to another's microphone. */
  path(from: number, to: number): { flightMs: number; gainDb: number } {
    const [speaker, microphone] = [this.devices[from]!, this.devices[to]!];
    const metres = distanceM(positionAt(speaker, 0), positionAt(microphone, 0));
    const pocketsDb = from === to ? 0 : pocketLossDb(speaker, microphone);
    const devicesDb = speaker.speakerDb + microphone.microphoneDb - pocketsDb;
    return {
      flightMs: (1000 * metres) / SOUND_M_PER_S,
      gainDb: decibels((GAIN_AT_1_M / metres) ** 2) + devicesDb,
    };
  }
}

function isOnTonesOf({ plan, slot, lanes }: QuickWindow, beep: QuickBeep): boolean {
  if (beep.plan.kind !== plan.kind || laneCountOf(beep.plan) !== laneCountOf(plan)) return false;
  if (plan.kind === 'open') return (beep.slot - slot) % plan.places === 0;
  return beep.slot === slot && beep.plan.seed === plan.seed && lanes!.includes(beep.lane!);
}
