import type { RehearsalView } from '../../shared/protocol/room-view.ts';
import { type Random, randomStream } from '../../shared/random.ts';
import { Refusal } from '../../shared/refusal.ts';
import type { Room } from '../../shared/room/room.ts';
import { MAX_LANES } from '../../shared/sound/beep/signal-plan.ts';
import { type Deed, drawDeed } from '../hall/audience.ts';
import { Hall, type HallDescription, type HallSetting } from '../hall/hall.ts';
import { deviceCountOf } from '../hall/sound/hardware.ts';
import { PacedTime } from '../runtime/paced-time.ts';

/** Phones that the host can send in late. */
const SPARE_PHONES = 20;
const EVENT_SHOWN_MS = 10_000;
const MISHAPS = ['stall', 'lock', 'reload', 'leave'] as const;

/**
 * A hall of modelled phones, for the host to practise on. It has a room of its own, since real phones
 * could neither hear it nor keep to its time.
 */
export class RehearsedHall {
  readonly #hall: Hall;
  readonly #paced: PacedTime;
  readonly #random: Random;
  #lastEvent?: string;
  #cancelForgetting = () => {};
  #latecomersSent = 0;

  /** If the model throws, so does its thread. */
  constructor(description: HallDescription, setting: HallSetting) {
    const spares = Math.min(SPARE_PHONES, MAX_LANES - deviceCountOf(description));
    const hall = new Hall(description, { ...setting, spares, nameOf: () => undefined });
    this.#hall = hall;
    this.#paced = new PacedTime(hall.time);
    this.#random = randomStream(setting.seed, 'mishaps');
    void hall.gather();
    // The events of a room file count from the first Start.
    hall.room.runs.once('phase', () => void hall.playEvents());

    let shownSpeed = 1;
    const showSpeed = () => {
      if (this.#speed !== shownSpeed) this.room.lobby.emit('change');
      shownSpeed = this.#speed;
    };
    void this.#paced.run(showSpeed);
  }

  get room(): Room {
    return this.#hall.room;
  }

  get view(): Omit<RehearsalView, 'realPhones'> {
    return { speed: this.#speed, lastEvent: this.#lastEvent };
  }

  sendLatecomer(): void {
    const phone = this.#hall.spares[this.#latecomersSent];
    if (!phone)
      throw new Refusal(409, 'No latecomer is left. End the rehearsal, and start another.');
    this.#latecomersSent++;
    void phone.perform({ does: 'join' });
    this.#tell('A latecomer has opened the page.');
  }

  causeMishap(): void {
    const { phones, spares, floor } = this.#hall;
    const calm = [...phones, ...spares].filter(({ page, busy }) => page && !busy);
    const phone = calm[Math.floor(this.#random() * calm.length)];
    if (!phone) throw new Refusal(409, 'No phone is ready yet. Try again in a moment.');
    const deed = drawDeed(MISHAPS, floor, this.#random);
    this.#tell(describe(deed, phone.page!.phone.identity.value?.name ?? 'A phone'));
    void phone.perform(deed);
  }

  /** `cause` is the error with which a run that is under way ends. Left out, it has finished. */
  end(cause?: string): void {
    this.room.runs.latest?.stop(cause);
    this.room.close(cause ?? 'The rehearsal was ended.');
  }

  get #speed(): number {
    return Math.min(1, Math.max(0.1, Math.round(10 * this.#paced.speed) / 10));
  }

  #tell(event: string): void {
    const { lobby } = this.room;
    this.#lastEvent = event;
    lobby.emit('change');
    this.#cancelForgetting();
    this.#cancelForgetting = lobby.clock.after(EVENT_SHOWN_MS, () => {
      this.#lastEvent = undefined;
      lobby.emit('change');
    });
  }
}

function describe(deed: Deed, name: string): string {
  if (deed.does === 'stall') return `${name} loses the Wi-Fi for ${Math.round(deed.forS)} s.`;
  if (deed.does === 'lock') return `${name} is locked for ${Math.round(deed.forS)} s.`;
  return deed.does === 'reload' ? `${name} reloads the page.` : `${name} closes the page.`;
}
