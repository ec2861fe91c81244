import { later, type ServerTimeMs } from '../../../shared/clock/time.ts';
import type { VirtualTime } from '../../../shared/clock/virtual-time.ts';
import { tenths } from '../../../shared/numbers.ts';
import type { PhoneAudio, SoundMedium } from '../../../shared/phone/audio.ts';
import type { Exchange } from '../../../shared/phone/slots/acoustic-medium.ts';
import { BUFFER_S } from '../../../shared/sound/beep/device.ts';
import type { AcousticSettings } from '../../../shared/sound/beep/settings.ts';
import { MAX_ROUND_TRIP_MS } from '../../../shared/sound/measuring/bounds.ts';
import type { RollCallTask } from '../../../shared/sound/measuring/roll-call.ts';
import type { SelfTest } from '../../../shared/sound/measuring/self-test.ts';
import { HAND_OVER_MS } from '../../../shared/sound/measuring/turn-around.ts';
import { AudioStream } from './audio-stream.ts';
import type { QuickAir } from './quick-air.ts';

/** About as long as one on samples. */
const SELF_TEST_S = 2;
const NOISE_DB = -100;
const SCHEDULING_MS = 1000 * BUFFER_S + HAND_OVER_MS;
/** A sound is handed over this long before it is due, by the clock as it is read then. */
const LOOK_AHEAD_S = 0.4;

/** A phone's audio on the quick air. It keeps a real one's timing, and makes no samples. */
export class QuickAudio extends AudioStream implements PhoneAudio {
  readonly #air: QuickAir;
  readonly #toVirtualS: (timeMs: ServerTimeMs) => number;

  /** `toVirtualS` gives the moment at which the phone takes the server's clock to read so. */
  constructor(
    air: QuickAir,
    device: number,
    time: VirtualTime,
    toVirtualS: (timeMs: ServerTimeMs) => number,
  ) {
    super(air.devices[device]!, device, time);
    this.#air = air;
    this.#toVirtualS = toVirtualS;
  }

  async selfTest(): Promise<SelfTest> {
    await this.waitUntil(this.time.nowS + SELF_TEST_S);
    const roundTripMs = tenths(this.#roundTripMs);
    if (roundTripMs > MAX_ROUND_TRIP_MS) return { ok: false, fault: 'too-slow' };
    const levelDb = tenths(this.#air.path(this.device, this.device).gainDb);
    return { ok: true, roundTripMs, schedulingMs: SCHEDULING_MS, levelDb, noiseDb: NOISE_DB };
  }

  async answerRollCall({ plan, index }: RollCallTask) {
    const calls = this.#air.callsIn(plan.startMs);
    // As on samples, one reading of the clock serves the whole roll call.
    const clockLateMs = 1000 * this.#toVirtualS(plan.startMs) - plan.startMs;
    let called = !plan.callers.includes(index);
    for (const [call, caller] of plan.callers.entries()) {
      if (caller !== index) continue;
      const startMs = later(plan.startMs, plan.timesMs[call]!);
      const atS = await this.#approach(startMs);
      const lateMs = clockLateMs + this.hardware.outputMs;
      if (this.schedule(atS, () => calls.set(call, { device: this.device, lateMs }))) called = true;
    }
    const endS = await this.#approach(plan.endMs);
    await this.waitUntil(endS);
    if (!called) return undefined;

    const arrivals = plan.callers.map((_, at) => {
      const call = calls.get(at);
      if (!call) return null;
      const { flightMs, gainDb } = this.#air.path(call.device, this.device);
      const delayMs = call.lateMs + flightMs + this.hardware.inputMs - clockLateMs;
      return { delayMs: tenths(delayMs), gainDb: tenths(gainDb) };
    });
    // On this air, a phone with gain control is deaf while it plays, and any other hears all.
    const { gainDropDb } = this.hardware;
    const floorWhilePlayingDb = gainDropDb > 0 ? 0 : NOISE_DB;
    return {
      arrivals,
      clockLeadMs: clockLateMs,
      floorDb: NOISE_DB,
      floorWhilePlayingDb,
      gainDropDb,
    };
  }

  openMedium(settings: AcousticSettings): SoundMedium {
    let { listening } = settings;
    return {
      listenTo(next: AcousticSettings) {
        listening = next.listening;
      },
      exchange: (slot, startMs, beeps) =>
        this.#exchange({ ...settings, listening }, slot, startMs, beeps),
    };
  }

  answerSounding(): never {
    throw new Error('A study measures samples, and the quick air has none.');
  }

  get #roundTripMs(): number {
    return this.hardware.outputMs + this.hardware.inputMs;
  }

  async #approach(timeMs: ServerTimeMs): Promise<number> {
    await this.waitUntil(this.#toVirtualS(timeMs) - LOOK_AHEAD_S);
    return this.#toVirtualS(timeMs);
  }

  async #exchange(
    { plan, volume, lane, listening, listensWhileBeeping, outputMs, inputMs }: AcousticSettings,
    slot: number,
    startMs: ServerTimeMs,
    beeps: boolean,
  ): Promise<Exchange> {
    const { device, hardware } = this;
    const playS = await this.#approach(later(startMs, -outputMs));
    const beep = { from: device, volume, atS: playS + hardware.outputMs / 1000, plan, slot, lane };
    const sent = beeps && this.schedule(playS, () => this.#air.beep(beep));
    if (beeps && !listensWhileBeeping) {
      await this.waitUntil(playS + plan.soundMs / 1000);
      return { heard: null, sent };
    }

    const arrivalS = playS + (outputMs + inputMs) / 1000;
    await this.waitUntil(arrivalS + plan.soundMs / 1000 + BUFFER_S);
    const atS = arrivalS - hardware.inputMs / 1000;
    if (!this.canListenTo(atS)) return { heard: null, sent };
    const levelDb = this.#air.loudestDb({
      listener: device,
      atS,
      plan,
      slot,
      lanes: listening.lanes,
    });
    return {
      heard: levelDb !== undefined,
      sent,
      levelDb: levelDb ?? NOISE_DB,
      turnAroundMs: tenths(this.#roundTripMs + SCHEDULING_MS),
    };
  }
}
