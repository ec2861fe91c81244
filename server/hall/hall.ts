import { waitUntil } from '../../shared/clock/clock.ts';
import { VirtualTime } from '../../shared/clock/virtual-time.ts';
import { randomStream, type Seed } from '../../shared/random.ts';
import type { RoomPlatform } from '../../shared/room/devices/platform.ts';
import { Room } from '../../shared/room/room.ts';
import type { Profile } from '../../shared/sound/beep/profile.ts';
import {
  type AudienceEvent,
  type AudienceKind,
  DEEDS,
  latecomersIn,
  restlessEvents,
} from './audience.ts';
import { calculatingIn } from './calculate.ts';
import { ModelledPhone } from './modelled-phone.ts';
import { type NetworkKind, Wifi } from './network/wifi.ts';
import { type Acoustics, Air } from './sound/air.ts';
import { type DeviceMix, deviceCountOf, drawHardware, floorOf } from './sound/hardware.ts';
import { QuickAir } from './sound/quick-air.ts';
import type { Floor } from './sound/seats.ts';

/** From `slot` on, a device is this much slower. */
export interface LatencyStep {
  device: number;
  slot: number;
  inputMs?: number;
  outputMs?: number;
}

/** What a room file says. */
export interface HallDescription extends Acoustics, DeviceMix {
  profile?: Profile;
  volume?: number;
  reach?: number;
  network?: NetworkKind;
  audience?: AudienceKind;
  events?: readonly AudienceEvent[];
  steps?: readonly LatencyStep[];
}

export interface HallSetting extends Pick<RoomPlatform, 'store' | 'algorithms' | 'product'> {
  /** Draws the devices, their seats and the echo. */
  seed: Seed;
  /** Draws what the network and the audience do. Left out, `seed` does. */
  eventSeed?: Seed;
  /** More devices, which stay out of the hall until they are told to join. */
  spares?: number;
  /** Left out, samples. */
  air?: 'samples' | 'quick';
  /** Left out, a phone is called by the number of its device. */
  nameOf?(device: number): string | undefined;
  /** A restless audience has no latecomers then, since a graph of a given size needs every phone. */
  allOnTime?: boolean;
}

/** A status that a phone has sent is with the room by then, even through a stall. */
const STATUS_WITHIN_MS = 15_000;

/** The real room and real phones' code, with modelled air, devices, network and audience. */
export class Hall {
  readonly time = new VirtualTime();
  readonly room: Room;
  readonly air: Air | QuickAir;
  readonly phones: ModelledPhone[];
  readonly spares: ModelledPhone[];
  readonly floor: Floor;
  readonly events: readonly AudienceEvent[];

  constructor(description: HallDescription, setting: HallSetting) {
    const { seed, eventSeed = seed, nameOf = String, store, algorithms, product } = setting;
    const { profile, volume, reach, network = 'perfect', steps = [] } = description;
    const { time } = this;
    const draws = randomStream(eventSeed, 'room');
    const room = new Room({
      clock: time.serverClock,
      store,
      algorithms,
      calculate: calculatingIn(time.serverClock, deviceCountOf(description)),
      product,
      build: '',
      model: 'room-model',
      drawSeed: () => Math.floor(1e6 * draws()),
      drawToken: () => draws().toString(36),
    });
    if (profile) room.lobby.adoptProfile(profile);
    const { settings } = room.lobby;
    room.configure({ volume: volume ?? settings.volume, reach: reach ?? settings.reach });
    this.room = room;

    const hardware = drawHardware(description, seed, setting.spares);
    const air =
      setting.air === 'quick'
        ? new QuickAir(hardware)
        : new Air(hardware, description, room.lobby.sound.profile, seed);
    this.air = air;
    this.phones = hardware.map((_, device) => {
      const wifi = new Wifi(time, network, randomStream(eventSeed, `wifi/${device}`));
      const random = randomStream(seed, `phone/${device}`);
      return new ModelledPhone(nameOf(device), device, { time, room, air, wifi, random });
    });
    this.spares = this.phones.splice(deviceCountOf(description));
    this.floor = floorOf(description);
    this.events = this.#drawEvents(description, eventSeed, setting.allOnTime);
    this.#followSteps(steps);
  }

  /** Has all but the latecomers join. Resolves once the room knows how each self-test went. */
  async gather(): Promise<void> {
    const late = latecomersIn(this.events);
    const present = this.phones.filter((_, device) => !late.has(device));
    const { lobby } = this.room;
    for (const phone of present) void phone.perform({ does: 'join' });
    await waitUntil(lobby.clock, () => !present.some(({ busy }) => busy));
    const isKnown = () => lobby.devices.every(({ said }) => said?.condition.status !== 'testing');
    await waitUntil(lobby.clock, isKnown, STATUS_WITHIN_MS);
  }

  /** Call it at Start. Resolves once the last event is over. */
  async playEvents(): Promise<void> {
    const startS = this.time.nowS;
    await Promise.all(
      this.events.map(async (event) => {
        await this.time.until(startS + event.atS);
        await this.phones[event.device]!.perform(event);
      }),
    );
  }

  #drawEvents({ events = [], audience }: HallDescription, seed: Seed, allOnTime = false) {
    if (audience !== 'restless') return events;
    const scripted = new Set(events.map(({ device }) => device));
    const free = [...this.phones.keys()].filter((device) => !scripted.has(device));
    const deeds = allOnTime ? DEEDS.filter((does) => does !== 'join') : DEEDS;
    return [...events, ...restlessEvents(free, deeds, this.floor, randomStream(seed, 'audience'))];
  }

  /** Each step is taken once, as the slot before its own ends. */
  #followSteps(steps: readonly LatencyStep[]): void {
    const untaken = new Set(steps);
    this.room.runs.on('news', (record) => {
      for (const step of untaken) {
        if (record.type !== 'slot' || record.slot + 1 < step.slot) continue;
        const { hardware } = this.phones[step.device]!;
        hardware.inputMs += step.inputMs ?? 0;
        hardware.outputMs += step.outputMs ?? 0;
        untaken.delete(step);
      }
    });
  }
}
