import { type AudioTimeS, later, type ServerTimeMs } from '../../clock/time.ts';
import { tenths } from '../../numbers.ts';
import { type Random, randomStream } from '../../random.ts';
import { synthesizeBeep } from '../../sound/beep/beep.ts';
import { type Detector, detectorFor, type Listening } from '../../sound/beep/detector.ts';
import type { AudioDevice } from '../../sound/beep/device.ts';
import { PIP, synthesizePip } from '../../sound/beep/pip.ts';
import type { AcousticSettings } from '../../sound/beep/settings.ts';
import { beepHz, symbolMs, symbolOf } from '../../sound/beep/signal-plan.ts';
import { findOnset } from '../../sound/chirps/onset.ts';
import type { DeviceTiming } from './device-timing.ts';
import type { LatencyTracker } from './latency-tracker.ts';

export interface Exchange {
  /** Null if the node could not listen, or had no need to while it beeped. */
  heard: boolean | null;
  /** False if the node did not beep, which includes a beep skipped for being late. */
  sent: boolean;
  levelDb?: number;
  noiseDb?: number;
  scoreDb?: number;
  /** How late a beep was against its expected time, if one was timed since the last exchange. */
  timingErrorMs?: number;
  /** As the node measures it now, after a slot that it listened to. */
  turnAroundMs?: number;
}

/** The window opens this early, for the error of the clocks and the calibration. */
const EARLY_MS = 6;

/** How far either way a beep is looked for. Chromium's latency has been seen to jump by 195 ms. */
const SEARCH_MS = 300;

/** A search costs more than a slot's listening. Three keeps out of step with frames of two or four. */
const SEARCH_EVERY = 3;

/** For so many slots after a beep, a silence may be a beep that came outside the window. */
const EXPECTANT_SLOTS = 8;

/** After a stall of its input, WebKit shifts the microphone's pitch by 5% for about a second. */
const UNSETTLED_S = 1.1;

/** A node that has not beeped for this long is unlikely to in the next slot, and can take its time. */
const QUIET_SLOTS = 4;

/** A beep is handed to the device this far ahead at most, by when the clocks have been read afresh. */
const LOOK_AHEAD_S = 0.4;

/** Where a beep's tones are not known, windows are tried at steps of this share of a tone. */
const PROBE_STEP = 0.75;

type Beep = ReturnType<Detector['detect']>;

interface Slot {
  slot: number;
  startS: AudioTimeS;
  detector: Detector;
  /** The node's beep came too late to be played. */
  skipped: boolean;
}

/** One node's physical layer: turns "beep or listen" into sound, and sound into one bit. */
export class AcousticMedium {
  readonly #device: AudioDevice;
  readonly #timing: DeviceTiming;
  readonly #settings: AcousticSettings;
  #listening: Listening;
  readonly #latency: LatencyTracker;
  readonly #random: Random;
  #lastBeepSlot = -Infinity;
  #lastHeardSlot = -Infinity;
  #timingErrorMs?: number;

  constructor(device: AudioDevice, timing: DeviceTiming, settings: AcousticSettings) {
    this.#device = device;
    this.#timing = timing;
    this.#settings = settings;
    this.#listening = settings.listening;
    this.#latency = timing.latency;
    this.#random = randomStream(settings.seed, 'beeps');
  }

  get roundTripMs(): number {
    return this.#latency.roundTripMs;
  }

  /** Changes the neighbours from the next slot on, and keeps what is known of the latency. */
  listenTo({ listening, flightMs }: AcousticSettings): void {
    this.#listening = listening;
    this.#latency.flightMs = flightMs;
  }

  /** Plays one slot, whose beeps are in the air at `startMs`. Resolves as soon as its bit is known. */
  async exchange(slot: number, startMs: ServerTimeMs, beeps: boolean): Promise<Exchange> {
    const { plan, lane = 0, listensWhileBeeping } = this.#settings;
    const listening = this.#listening;
    const timing = this.#timing;
    const readyS = later(timing.toAudio(later(startMs, -this.#latency.outputMs)), -LOOK_AHEAD_S);
    if (this.#device.nowS() < readyS) await this.#device.until(readyS);

    const startS = timing.beginSlot(slot, startMs);
    const playS = later(startS, -this.#latency.outputMs / 1000);
    const ownSymbolS = this.#startOfSymbol(playS, symbolOf(plan, lane));
    const ownHz = beeps ? this.#beep(slot, ownSymbolS) : [];
    const sent = ownHz.length > 0;
    // Timing needs sound from after the window, so it runs on beside the next slot.
    if (sent && timing.takeChore('time-own-beep', startS))
      void this.#timeOwnBeep(slot, ownHz, ownSymbolS);
    if (beeps) this.#lastBeepSlot = timing.lastBeepSlot = slot;
    // Listening in place of a skipped beep would tell the algorithm nothing, and delay its next.
    if (beeps && !listensWhileBeeping) {
      await this.#device.until(later(playS, plan.soundMs / 1000));
      return { heard: null, sent, ...this.#takeTimingError() };
    }

    const detector = detectorFor(plan, slot, listening, ownHz);
    const found = await this.#listen({ slot, startS, detector, skipped: beeps && !sent });
    if (!found) return { heard: null, sent };
    if (found.heard) this.#lastHeardSlot = slot;
    return {
      heard: found.heard,
      sent,
      levelDb: tenths(found.levelDb),
      noiseDb: tenths(found.noiseDb),
      // Rounded down, so that it passes a margin exactly when the detector did.
      scoreDb: Math.floor(20 * found.scoreDb) / 20,
      turnAroundMs: timing.turnAround.withRoundTrip(this.#latency.roundTripMs),
      ...this.#takeTimingError(),
    };
  }

  #startOfSymbol(soundS: AudioTimeS, symbol: number): AudioTimeS {
    return later(soundS, (symbol * symbolMs(this.#settings.plan)) / 1000);
  }

  /** Undefined if the node cannot tell what the slot held. */
  async #listen(current: Slot): Promise<Beep | undefined> {
    const { slot, startS, detector, skipped } = current;
    const { kind, soundMs } = this.#settings.plan;
    const { inputMs } = this.#latency;
    const arrivalS = later(startS, inputMs / 1000);
    const usual = await this.#detect(detector, arrivalS);
    if (!usual) return undefined;
    const timing = this.#timing;
    if (timing.takeChore('time-answer', startS)) {
      timing.turnAround.answered((this.#device.nowS() - arrivalS) * 1000 + EARLY_MS - soundMs);
    }
    const unsettled = arrivalS < (this.#device.stalledAtS ?? -Infinity) + UNSETTLED_S;
    // Shifted in pitch, the tones of one lane pass for those of another.
    if (unsettled && kind !== 'open') return undefined;

    // A search of the slot before may have ended meanwhile, and moved the window.
    const { lost, inputMs: movedMs } = this.#latency;
    const strayInputMs = movedMs === inputMs ? this.#latency.strayInputMs : movedMs;
    const expectant = unsettled || slot - this.#lastHeardSlot <= EXPECTANT_SLOTS;
    // A device that beeps follows its latency by its own beep.
    const due =
      slot !== timing.lastBeepSlot && (slot % SEARCH_EVERY === 0 || (expectant && !usual.heard));
    const wantsSearch = due || strayInputMs !== undefined;
    const leftToAnother = wantsSearch && !timing.takeChore('time-neighbour', startS);
    const search =
      wantsSearch && !leftToAnother ? this.#timeNeighbour(current, arrivalS, usual) : undefined;
    if (usual.heard) return usual;
    // Waiting for a later window would cost the next beep too. If the device carries the node's
    // neighbours as well, no beep might ever come to end the doubt.
    if (skipped && timing.isShared && strayInputMs !== undefined) return undefined;
    const stray =
      strayInputMs !== undefined &&
      (await this.#beepAt(detector, later(startS, strayInputMs / 1000)));
    if (stray) return stray;
    if (!lost && !unsettled) return usual;
    // While the latency is in doubt, only a whole search can show that the slot was silent.
    const canWait = !leftToAnother && slot - this.#lastBeepSlot > QUIET_SLOTS;
    return canWait ? ((await search) ?? (unsettled ? undefined : usual)) : undefined;
  }

  /** Returns the tones that will sound: none if it is too late. */
  #beep(slot: number, atS: AudioTimeS): number[] {
    const { plan, lane = 0, volume, listensWhileBeeping } = this.#settings;
    const { sampleRate } = this.#device;
    const random = this.#random;
    const tonesHz = beepHz(plan, slot, lane);
    // A pip that would be late is left out. It never costs the beep.
    if (listensWhileBeeping) {
      const pip = synthesizePip(plan, { volume, sampleRate, random });
      this.#device.play(pip, later(atS, -PIP.leadMs / 1000));
    }
    const samples = synthesizeBeep(plan, { tonesHz, volume, sampleRate, random });
    return this.#device.play(samples, atS) ? tonesHz : [];
  }

  async #detect(detector: Detector, arrivalS: AudioTimeS): Promise<Beep | undefined> {
    const energies = await this.#device.measure(
      detector.request(later(arrivalS, -EARLY_MS / 1000)),
    );
    return energies && detector.detect(energies);
  }

  async #beepAt(detector: Detector, arrivalS: AudioTimeS): Promise<Beep | undefined> {
    const found = await this.#detect(detector, arrivalS);
    return found?.heard ? found : undefined;
  }

  async #timeOwnBeep(slot: number, tonesHz: number[], playS: AudioTimeS): Promise<void> {
    const expectedMs = this.#latency.roundTripMs;
    const roundTripNear = async (nearMs: number) => {
      const lateMs = await this.#search(tonesHz, later(playS, nearMs / 1000));
      return lateMs === undefined ? undefined : nearMs + lateMs;
    };
    let roundTripMs = await roundTripNear(expectedMs);
    // A stall can empty the input's whole queue at once, which may be further than one search reaches.
    if (expectedMs > SEARCH_MS) roundTripMs ??= await roundTripNear(SEARCH_MS);
    if (roundTripMs === undefined) return this.#timing.missedOwnBeep(slot);
    this.#timingErrorMs = roundTripMs - expectedMs;
    this.#timing.heardOwnBeep(slot, playS, roundTripMs, this.#device);
  }

  /** Returns the beep that it timed, if any. `usual` is what the window at `arrivalS` held. */
  async #timeNeighbour(
    { slot, startS, detector }: Slot,
    arrivalS: AudioTimeS,
    usual: Beep,
  ): Promise<Beep | undefined> {
    const { plan } = this.#settings;
    const tonesKnown = usual.heard || plan.kind === 'open';
    // A window that is far off would hold another symbol, whose many tones pass for any lane's.
    // Where there are several, tones are long, and the usual window still hears one that has moved.
    const severalSymbols = plan.symbols > 1;
    if (severalSymbols && !tonesKnown) return undefined;
    const sought = tonesKnown ? usual : await this.#probe(detector, arrivalS);
    if (!sought) return undefined;
    const lateMs = await this.#search(sought.tonesHz, this.#startOfSymbol(arrivalS, sought.symbol));
    if (lateMs === undefined) return undefined;
    if (severalSymbols && Math.abs(lateMs) > symbolMs(plan) / 2) return undefined;
    // A clap has an onset too. Only what the detector takes for a beep may move the window.
    const beep =
      usual.heard && Math.abs(lateMs) <= symbolMs(plan) - plan.toneMs
        ? usual
        : await this.#beepAt(detector, later(arrivalS, lateMs / 1000));
    if (!beep) return undefined;
    this.#timingErrorMs = lateMs;
    this.#latency.heardNeighbour(slot, (arrivalS - startS) * 1000 + lateMs);
    return beep;
  }

  /** Tries windows on either side of one that held nothing, in case the latency has moved. */
  async #probe(detector: Detector, arrivalS: AudioTimeS): Promise<Beep | undefined> {
    const steps = Math.round(SEARCH_MS / (PROBE_STEP * this.#settings.plan.toneMs));
    for (let step = -steps; step <= steps; step++) {
      const lateS = ((step / (steps + 0.5)) * SEARCH_MS) / 1000;
      const beep = step !== 0 && (await this.#beepAt(detector, later(arrivalS, lateS)));
      if (beep) return beep;
    }
    return undefined;
  }

  /** How late these tones came, if they were expected at `expectedS`. */
  async #search(tonesHz: number[], expectedS: AudioTimeS): Promise<number | undefined> {
    const { plan } = this.#settings;
    // In open air, half a cycle of hops away the same tones belong to another slot.
    const reachMs = Math.min(SEARCH_MS, Math.max(1, plan.places / 2) * plan.soundMs);
    // A long tone needs some quiet before it to stand out from.
    const earlyMs = reachMs + (plan.kind === 'open' ? 0 : plan.toneMs / 2);
    const samples = await this.#device.record(
      later(expectedS, -earlyMs / 1000),
      (earlyMs + reachMs + plan.toneMs) / 1000,
    );
    const onsetMs = samples && findOnset(samples, this.#device.sampleRate, tonesHz, plan);
    return onsetMs === undefined ? undefined : onsetMs - earlyMs;
  }

  #takeTimingError(): Pick<Exchange, 'timingErrorMs'> {
    const errorMs = this.#timingErrorMs;
    this.#timingErrorMs = undefined;
    return errorMs === undefined ? {} : { timingErrorMs: tenths(errorMs) };
  }
}
