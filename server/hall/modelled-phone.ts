import type { Clock } from '../../shared/clock/clock.ts';
import type { LocalTimeMs } from '../../shared/clock/time.ts';
import type { VirtualTime } from '../../shared/clock/virtual-time.ts';
import type { PhoneAudio } from '../../shared/phone/audio.ts';
import type { Connection } from '../../shared/phone/connection.ts';
import { Phone } from '../../shared/phone/phone.ts';
import type { PhoneMemory, PhonePlatform } from '../../shared/phone/platform.ts';
import { SampledAudio } from '../../shared/phone/sampled-audio.ts';
import type { Random } from '../../shared/random.ts';
import { algorithmOf } from '../../shared/room/devices/bot.ts';
import type { Room } from '../../shared/room/room.ts';
import type { Deed } from './audience.ts';
import { ModelledLink } from './network/modelled-link.ts';
import type { Wifi } from './network/wifi.ts';
import type { Air } from './sound/air.ts';
import type { AudioStream } from './sound/audio-stream.ts';
import type { Hardware } from './sound/hardware.ts';
import { ModelledDevice } from './sound/modelled-device.ts';
import { QuickAir } from './sound/quick-air.ts';
import { QuickAudio } from './sound/quick-audio.ts';

/** From a page being loaded or unlocked to its owner's tap on Join. */
const TAP_AFTER_S = 1.5;

/** The share of phones that freeze a page as the screen locks, so that it cannot tell the room. */
const FREEZING_SHARE = 0.5;

/** Of a phone's own clock, whose quartz is not that of its audio. */
const MOST_DRIFT_PPM = 50;

const SETTING_UP = ['microphone', 'clock', 'self-test', 'away'];

interface Surroundings {
  time: VirtualTime;
  room: Room;
  air: Air | QuickAir;
  wifi: Wifi;
  random: Random;
}

/** One load of the page. Its timers end with it. */
interface Page {
  phone: Phone;
  link?: ModelledLink;
  audio?: AudioStream;
}

/** A device in the room model, with its owner. Its page runs the same `Phone` as a real one. */
export class ModelledPhone {
  /** Undefined if the room is to give it one. */
  readonly name?: string;
  readonly hardware: Hardware;
  readonly wifi: Wifi;
  page?: Page;
  readonly #device: number;
  readonly #around: Surroundings;
  readonly #memory: PhoneMemory;
  readonly #clockOffsetMs: number;
  readonly #clockDriftPpm: number;
  readonly #freezes: boolean;
  readonly #firstInputMs: number;
  #audiosOpened = 0;
  /** How long its owner takes to allow the microphone. */
  promptS = 0;
  #switchedOff = false;
  /** Deeds that have begun and not ended. */
  #deeds = 0;

  constructor(name: string | undefined, device: number, around: Surroundings) {
    this.name = name;
    this.hardware = around.air.devices[device]!;
    this.wifi = around.wifi;
    this.#device = device;
    this.#around = around;
    this.#memory = { name };
    this.#clockOffsetMs = 1e6 * around.random();
    this.#clockDriftPpm = MOST_DRIFT_PPM * (2 * around.random() - 1);
    this.#freezes = around.random() < FREEZING_SHARE;
    this.#firstInputMs = this.hardware.inputMs;
  }

  /** Its owner is doing something with it, or its page is still setting up. */
  get busy(): boolean {
    return this.#deeds > 0 || SETTING_UP.includes(this.page?.phone.setup.value.step ?? '');
  }

  /** Resolves when the deed is over. What makes no sense, such as leaving twice, does nothing. */
  async perform(deed: Deed): Promise<void> {
    this.#deeds++;
    if (deed.does === 'join') this.#openPage();
    else if (deed.does === 'leave') this.#closePage();
    else if (deed.does === 'reload') await this.#reload();
    else if (deed.does === 'lock') await this.#lock(deed.forS);
    else if (deed.does === 'stall') await this.#stall(deed.forS);
    else if (deed.does === 'move') Object.assign(this.hardware, { xM: deed.xM, yM: deed.yM });
    else this.hardware.inPocket = true;
    this.#deeds--;
  }

  /** For good: no deed opens its page again. */
  switchOff(): void {
    this.#closePage();
    this.#switchedOff = true;
  }

  #openPage(): void {
    if (this.page || this.#switchedOff) return;
    const page: Page = { phone: new Phone(this.#platformFor(() => page)) };
    this.page = page;
    page.phone.join('');
  }

  #closePage(): void {
    this.page?.phone.goAway();
    this.page?.link?.close();
    this.page = undefined;
  }

  async #reload(): Promise<void> {
    if (!this.page) return;
    this.#closePage();
    await this.#wait(TAP_AFTER_S);
    this.#openPage();
  }

  async #lock(forS: number): Promise<void> {
    const { page } = this;
    const audio = page?.audio;
    if (!audio) return;
    audio.close();
    if (this.#freezes) this.wifi.stall(forS);
    else audio.trouble?.lost();
    await this.#wait(forS);
    if (this.#freezes && this.page?.audio === audio) audio.trouble?.lost();
    await this.#wait(TAP_AFTER_S);
    if (this.page === page && page.phone.setup.value.step === 'away') page.phone.join('');
  }

  #stall(forS: number): Promise<void> {
    this.wifi.stall(forS);
    return this.#wait(forS);
  }

  #wait(forS: number): Promise<void> {
    const { time } = this.#around;
    return time.until(time.nowS + forS);
  }

  #platformFor(page: () => Page): PhonePlatform {
    const { time, room, wifi, random } = this.#around;
    const deviceClock = time.clock<LocalTimeMs>(this.#clockOffsetMs, this.#clockDriftPpm);
    const clock: Clock<LocalTimeMs> = {
      nowMs: deviceClock.nowMs,
      after: (delayMs, callback) =>
        deviceClock.after(delayMs, () => {
          if (this.page === page()) callback();
        }),
    };
    return {
      clock,
      browser: 'Modelled phone',
      nodeCount: this.hardware.nodes,
      memory: this.#memory,
      algorithms: {
        load: async () => {},
        algorithmOf: (brief) => algorithmOf(brief, room.lobby.algorithms.all),
      },
      openLink: (hello) => {
        const link = new ModelledLink(time, wifi, room.entrance, hello);
        page().link = link;
        return link;
      },
      openAudio: async (connection) => {
        if (this.promptS > 0) await this.#wait(this.promptS);
        return this.#openAudio(page(), connection);
      },
      keepAwake: () => () => {},
      drawId: () => random().toString(36).slice(2),
    };
  }

  #openAudio(page: Page, connection: Connection): PhoneAudio {
    const { time, air, random } = this.#around;
    const { hardware } = this;
    if (this.#audiosOpened++ > 0 && hardware.reopeningSpreadMs > 0) {
      hardware.inputMs = this.#firstInputMs + hardware.reopeningSpreadMs * random();
    }
    const toVirtualS = (localMs: LocalTimeMs) =>
      (localMs - this.#clockOffsetMs) / (1 + this.#clockDriftPpm / 1e6) / 1000;
    if (air instanceof QuickAir) {
      const audio = new QuickAudio(air, this.#device, time, (timeMs) =>
        toVirtualS(connection.serverClock.toLocal(timeMs)),
      );
      page.audio = audio;
      return audio;
    }
    const card = new ModelledDevice(air, this.#device, time, toVirtualS);
    page.audio = card;
    return new SampledAudio(card, connection, hardware.nodes);
  }
}
