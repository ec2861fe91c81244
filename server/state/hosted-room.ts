import { randomInt, randomUUID } from 'node:crypto';
import { EventEmitter } from 'eventemitter3';
import type { RoomView } from '../../shared/protocol/room-view.ts';
import type { Seed } from '../../shared/random.ts';
import { Refusal } from '../../shared/refusal.ts';
import type { RoomSettings } from '../../shared/room/devices/settings.ts';
import { Room } from '../../shared/room/room.ts';
import type { RunEvents } from '../../shared/room/runs/run.ts';
import type * as calculations from '../../shared/room/survey/calculations.ts';
import type { HallDescription } from '../hall/hall.ts';
import { processClock } from '../runtime/clock.ts';
import { Threads } from '../runtime/threads.ts';
import { version } from '../runtime/version.ts';
import { Archive } from './archive.ts';
import { DeviceReport } from './device-report.ts';
import type { HostAlgorithms } from './host-algorithms.ts';
import type { KeptRoom } from './kept-room.ts';
import type { Keys } from './keys.ts';
import type * as readers from './readers.ts';
import { Rehearsal } from './rehearsal.ts';

interface ServerSettings {
  dataFolder: string;
  keys: Keys;
  kept: KeptRoom;
  algorithms: HostAlgorithms;
  build: string;
  /** Where phones can reach the server, the likeliest first. */
  origins: string[];
  selfSigned: boolean;
}

interface ServerEvents extends Pick<RunEvents, 'news' | 'phase'> {
  /** Something in the view has changed. */
  change: [];
  /** A rehearsal has begun or ended, so the host now has another room before them. */
  switch: [];
}

/** All that one server holds. Routes and sockets are two ways in. */
export class HostedRoom extends EventEmitter<ServerEvents> {
  /** The one that phones join over the network. */
  readonly liveRoom: Room;
  readonly reading = new Threads<typeof readers>('server/state/readers.js');
  /** Threads of their own, so that no map waits for an upload. */
  readonly surveying = new Threads<typeof calculations>('shared/room/survey/calculations.js');
  readonly archive: Archive;
  readonly algorithms: HostAlgorithms;
  readonly keys: Keys;
  readonly build: string;
  readonly deviceReport: DeviceReport;
  rehearsal?: Rehearsal;
  origins: string[];
  readonly #kept: KeptRoom;
  readonly #selfSigned: boolean;
  #rehearsalFailure?: string;

  constructor({ dataFolder, keys, kept, algorithms, build, origins, selfSigned }: ServerSettings) {
    super();
    this.archive = new Archive(dataFolder, this.reading);
    this.liveRoom = new Room({
      clock: processClock,
      store: this.archive,
      algorithms,
      calculate: this.surveying.run,
      product: version,
      build,
      drawSeed: () => randomInt(1e6),
      drawToken: randomUUID,
    });
    this.#follow(this.liveRoom);
    algorithms.on('change', () => this.liveRoom.lobby.offerAlgorithms());
    this.algorithms = algorithms;
    this.deviceReport = new DeviceReport(this.liveRoom.survey);
    this.keys = keys;
    this.build = build;
    this.origins = origins;
    this.#selfSigned = selfSigned;
    this.#kept = kept;
    this.#restore();
  }

  /** The one that the host sees and steers. */
  get room(): Room {
    return this.rehearsal?.room ?? this.liveRoom;
  }

  get joinUrl(): string {
    return `${this.#origin}/${this.keys.code}-${this.keys.pass}`;
  }

  async view(): Promise<RoomView> {
    const { room, rehearsal } = this;
    const facts = await room.facts();
    // Working out the map takes a while, and a rehearsal may have begun or ended meanwhile.
    if (room !== this.room) return this.view();
    const warnings = [
      room.runs.warning,
      this.#rehearsalFailure,
      this.#kept.failure,
      ...this.algorithms.warnings,
    ];
    const realPhones = this.liveRoom.lobby.devices.filter(
      ({ bot, outOfTouch }) => !bot && !outOfTouch,
    );
    return {
      ...facts,
      code: this.keys.code,
      joinUrl: this.joinUrl,
      origin: this.#origin,
      origins: this.origins,
      selfSigned: this.#selfSigned,
      rehearsal: rehearsal && { ...rehearsal.view, realPhones: realPhones.length },
      warning: warnings.filter(Boolean).join('\n') || undefined,
    };
  }

  /** `origin` is the address that the host wants in the QR code. A rehearsal's settings end with it. */
  configure(changes: Partial<RoomSettings>, origin = this.#kept.content.origin): Promise<void> {
    this.room.configure(changes);
    const settings = { ...this.#kept.content.settings, ...(!this.rehearsal && changes) };
    if (!this.liveRoom.lobby.settings.locked) this.liveRoom.entrance.expected.clear();
    return this.#kept.keep({ settings, origin, tokens: this.#tokensToKeep });
  }

  /** Replaces any rehearsal before it. */
  rehearse(description: HallDescription, seed: Seed): void {
    const { lobby, runs, studies } = this.liveRoom;
    studies.requireIdle('A rehearsal');
    if (runs.latest && !runs.latest.over) {
      throw new Refusal(409, 'A rehearsal would hide the run that is on. Stop the run first.');
    }
    this.rehearsal?.end();
    const setting = { seed, store: this.archive, algorithms: this.algorithms, product: version };
    const profile = description.profile ?? lobby.sound.profile;
    const rehearsal = new Rehearsal({ ...description, profile }, setting, ({ message }) => {
      if (this.rehearsal !== rehearsal) return;
      this.#rehearsalFailure = `The rehearsal could not go on: ${message}`;
      this.endRehearsal(this.#rehearsalFailure);
    });
    this.#rehearsalFailure = undefined;
    this.#follow(rehearsal.room);
    this.rehearsal = rehearsal;
    this.emit('switch');
  }

  endRehearsal(cause?: string): void {
    if (!this.rehearsal) return;
    this.rehearsal.end(cause);
    this.rehearsal = undefined;
    this.emit('switch');
  }

  async close(): Promise<void> {
    const cause = 'The server was stopped.';
    this.rehearsal?.end(cause);
    this.liveRoom.close(cause);
    this.algorithms.close();
    await this.#kept.keep();
  }

  #restore(): void {
    const { lobby, entrance } = this.liveRoom;
    const { settings, tokens } = this.#kept.content;
    // A profile from a file is known only while the command names that file.
    const profile = lobby.profiles.has(settings.profile ?? '')
      ? settings.profile!
      : lobby.settings.profile;
    lobby.configure({ ...settings, profile });
    for (const token of tokens) entrance.expected.add(token);
    lobby.on('device', () => {
      if (lobby.settings.locked) void this.#kept.keep({ tokens: this.#tokensToKeep });
    });
  }

  get #tokensToKeep(): string[] {
    return this.liveRoom.lobby.settings.locked ? this.liveRoom.entrance.tokens : [];
  }

  get #origin(): string {
    return this.origins.find((one) => one === this.#kept.content.origin) ?? this.origins[0]!;
  }

  /** Only the room before the host can have a run on, so the events of all can go out as one. */
  #follow({ lobby, runs }: Room): void {
    lobby.on('change', () => this.emit('change'));
    runs.on('news', (record) => this.emit('news', record));
    runs.on('phase', (phase) => this.emit('phase', phase));
  }
}
