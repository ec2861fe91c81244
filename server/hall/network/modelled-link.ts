import { EventEmitter } from 'eventemitter3';
import type { Cancel } from '../../../shared/clock/clock.ts';
import type { VirtualTime } from '../../../shared/clock/virtual-time.ts';
import { type Link, type LinkEvents, RECONNECTION } from '../../../shared/phone/link.ts';
import type { Hello } from '../../../shared/protocol/node-events.ts';
import type { Entrance, Inbox, Session } from '../../../shared/room/devices/entrance.ts';
import { type Direction, Pipe, type Wifi } from './wifi.ts';

/** One connection, from its handshake until either end closes it. */
interface Channel {
  up: Pipe;
  down: Pipe;
  /** The room's end, from when the room has let the page in until the room knows of the close. */
  inbox?: Inbox;
  closedAtRoom?: boolean;
}

/** Stands in for socket.io at both ends, between one page and the room's entrance. */
export class ModelledLink implements Link {
  connected = false;
  readonly #time: VirtualTime;
  readonly #wifi: Wifi;
  readonly #entrance: Entrance;
  readonly #hello: () => Hello;
  readonly #events = new EventEmitter();
  /** What arrives on any other is too late. */
  #channel?: Channel;
  #cancelTimer: Cancel = () => {};

  constructor(time: VirtualTime, wifi: Wifi, entrance: Entrance, hello: () => Hello) {
    this.#time = time;
    this.#wifi = wifi;
    this.#entrance = entrance;
    this.#hello = hello;
    wifi.onDrop = () => this.#drop();
    this.on('stillThere', (answer) => answer());
    this.#connect(RECONNECTION.firstDelayMs);
  }

  get polling(): boolean {
    return this.#wifi.polling;
  }

  on<Event extends keyof LinkEvents>(event: Event, handler: LinkEvents[Event]): void {
    this.#events.on(event, handler);
  }

  send(event: string, message?: unknown): void {
    const channel = this.#channel;
    if (!channel) return;
    const copy = overTheWire(message, (deliver) => this.#toPage(channel, deliver));
    channel.up.carry(() => channel.inbox?.receive(event, copy));
  }

  reconnect(): void {
    this.close();
    this.#connect(RECONNECTION.firstDelayMs);
  }

  close(): void {
    const channel = this.#channel;
    this.#cancelTimer();
    this.#channel = undefined;
    channel?.up.carry(() => closeAtRoom(channel));
    if (!this.connected) return;
    this.connected = false;
    this.#events.emit('disconnect');
  }

  /** `retryMs` is the wait before the next attempt, if this one times out. */
  #connect(retryMs: number): void {
    const { timeoutMs, longestDelayMs } = RECONNECTION;
    const channel = { up: this.#newPipe('up'), down: this.#newPipe('down') };
    this.#channel = channel;
    this.#after(timeoutMs, () => {
      this.close();
      this.#after(retryMs, () => this.#connect(Math.min(2 * retryMs, longestDelayMs)));
    });
    // One round trip opens the transport, and the next carries the hello.
    const sayHello = () => {
      const hello = overTheWire(this.#hello(), () => {});
      channel.up.carry(() => this.#knock(channel, hello));
    };
    channel.up.carry(() => this.#toPage(channel, sayHello));
  }

  /** Modelled phones all have the right code. */
  #knock(channel: Channel, hello: unknown): void {
    this.#entrance
      .admit(hello, () => {})
      .then(
        (session) => this.#enter(channel, session),
        (error: Error) => this.#toPage(channel, () => this.#refused(error.message)),
      );
  }

  #enter(channel: Channel, session: Session): void {
    if (channel.closedAtRoom) return;
    this.#toPage(channel, () => {
      this.#cancelTimer();
      this.connected = true;
      this.#events.emit('connect');
    });
    channel.inbox = this.#entrance.connect(session, {
      transport: this.polling ? 'polling' : 'websocket',
      send: (event, ...[message]) => {
        const copy = overTheWire(message, (deliver) => channel.up.carry(deliver));
        this.#toPage(channel, () => this.#events.emit(event, copy));
      },
      close: () => {
        closeAtRoom(channel);
        this.#toPage(channel, () => this.#refused('This node has joined from another page.'));
      },
    });
  }

  #refused(message: string): void {
    this.close();
    this.#events.emit('refused', message, false);
  }

  /** What is under way is lost. The page notices at once, and the room not at all. */
  #drop(): void {
    if (!this.#channel) return;
    this.#channel.up.break();
    this.#channel.down.break();
    this.close();
    this.#after(RECONNECTION.firstDelayMs, () => this.#connect(RECONNECTION.firstDelayMs));
  }

  #toPage(channel: Channel, deliver: () => void): void {
    channel.down.carry(() => {
      if (this.#channel === channel) deliver();
    });
  }

  #newPipe(direction: Direction): Pipe {
    return new Pipe(this.#time, this.#wifi, direction);
  }

  #after(delayMs: number, callback: () => void): void {
    this.#cancelTimer = this.#time.at(this.#time.nowS + delayMs / 1000, callback);
  }
}

function closeAtRoom(channel: Channel): void {
  const { inbox } = channel;
  channel.inbox = undefined;
  channel.closedAtRoom = true;
  inbox?.disconnected();
}

/** What the other end gets: data as JSON leaves it, and for a callback a way to send the answer back. */
function overTheWire(message: unknown, carryBack: (deliver: () => void) => void): unknown {
  if (typeof message === 'function') return (answer: unknown) => carryBack(() => message(answer));
  return message === undefined ? undefined : JSON.parse(JSON.stringify(message));
}
