import { randomInt, randomUUID } from 'node:crypto';
import { EventEmitter } from 'eventemitter3';
import type { RehearsalView, RoomFacts, RoomView } from '../../shared/protocol/room-view.ts';
import type { Seed } from '../../shared/random.ts';
import { Refusal } from '../../shared/refusal.ts';
import { inPlace, type Remote } from '../../shared/remote.ts';
import type { RoomSettings } from '../../shared/room/devices/settings.ts';
import { Room } from '../../shared/room/room.ts';
import type { RunEvents } from '../../shared/room/runs/run.ts';
import type * as calculations from '../../shared/room/survey/calculations.ts';
import type { Profile } from '../../shared/sound/beep/profile.ts';
import type { HallDescription } from '../hall/hall.ts';
import { processClock } from '../runtime/clock.ts';
import { Threads } from '../runtime/threads.ts';
import { version } from '../runtime/version.ts';
import type { Addresses } from './addresses.ts';
import { Archive } from './archive.ts';
import { type Desk, deskOf, follow, type Tidings } from './desk.ts';
import { DeviceReport } from './device-report.ts';
import type { HostAlgorithms } from './host-algorithms.ts';
import { Invitation } from './invitation.ts';
import type { KeptRoom } from './kept-room.ts';
import type { Keys } from './keys.ts';
import { Rehearsal } from './rehearsal.ts';
import { RunFeed } from './run-feed.ts';

/** What is the same for every room of a server. */
export interface Premises {
  addresses: Addresses;
  algorithms: HostAlgorithms;
  build: string;
  /** The beep to start with. */
  profile?: Profile;
  /** Set if the server has many rooms. */
  limits?: { rooms: number; diskMb: number; idleMs?: number };
}

interface HostedEvents extends Pick<RunEvents, 'news' | 'phase'> {
  /** Something in the view has changed. */
  change: [];
  /** A rehearsal has begun or ended, so the host now has another room before them. */
  switch: [];
  /** Our own code has thrown. */
  fault: [Error];
  /** It has left memory. */
  close: [];
}

/** A room on a server, with its keys, its folder and any rehearsal. Routes and sockets are two ways in. */
export class HostedRoom extends EventEmitter<HostedEvents> {
  /** The one that phones join over the network. */
  readonly liveRoom: Room;
  readonly archive: Archive;
  readonly keys: Keys;
  readonly invitation: Invitation;
  readonly deviceReport: DeviceReport;
  rehearsal?: Rehearsal;
  /** Of the room that the host sees. */
  feed = new RunFeed();
  readonly #liveFeed = this.feed;
  readonly #askLive: Remote<Desk>;
  /** Threads of their own, so that no map waits for an upload. */
  readonly #surveying = new Threads<typeof calculations>('shared/room/survey/calculations.js');
  readonly #premises: Premises;
  readonly #kept: KeptRoom;
  #switching: Promise<unknown> = Promise.resolve();
  #failure?: string;

  constructor(folder: string, keys: Keys, kept: KeptRoom, premises: Premises) {
    super();
    const { addresses, algorithms, build, profile, limits } = premises;
    this.keys = keys;
    this.#kept = kept;
    this.#premises = premises;
    this.invitation = new Invitation(keys, kept, addresses);
    this.archive = new Archive(folder, algorithms, limits?.diskMb);
    this.liveRoom = new Room({
      clock: {
        nowMs: processClock.nowMs,
        after: (delayMs, callback) => processClock.after(delayMs, () => this.contain(callback)),
      },
      store: this.archive,
      algorithms,
      calculate: this.#surveying.run,
      product: version,
      build,
      drawSeed: () => randomInt(1e6),
      drawToken: randomUUID,
    });
    this.#askLive = inPlace(deskOf(this.liveRoom));
    this.deviceReport = new DeviceReport(this.liveRoom.survey);
    follow(this.liveRoom, this.#tidingsFor(this.#liveFeed));
    algorithms.on('change', this.#offerAlgorithms);
    addresses.on('change', this.#changed);
    kept.restore(this.liveRoom);
    if (profile) this.liveRoom.lobby.adoptProfile(profile);
  }

  /** Asks the room that the host sees and steers. */
  readonly ask: Remote<Desk> = (name, ...given) =>
    ((this.rehearsal?.ask ?? this.#askLive) as Remote<Desk>)(name, ...given);

  /** A run or a study is under way that will end by itself. */
  get isAtWork(): boolean {
    const { runs, studies } = this.liveRoom;
    return Boolean(runs.latest?.endsByItself) || studies.latest?.view.status === 'running';
  }

  async view(): Promise<RoomView> {
    const { rehearsal } = this;
    const asked: Promise<RoomFacts & { rehearsal?: Omit<RehearsalView, 'realPhones'> }> = rehearsal
      ? rehearsal.ask('facts')
      : this.liveRoom.facts();
    // Working out the map takes a while, and a rehearsal may have begun or ended meanwhile.
    await Promise.allSettled([asked]);
    await this.#switching;
    if (rehearsal !== this.rehearsal) return this.view();
    const facts = await asked;
    const { algorithms, addresses, limits } = this.#premises;
    const warnings = [
      facts.warning,
      this.#failure,
      this.#kept.failure,
      this.archive.share.warning,
      ...algorithms.warnings,
    ];
    const realPhones = this.liveRoom.lobby.devices.filter(
      ({ bot, outOfTouch }) => !bot && !outOfTouch,
    );
    return {
      ...facts,
      ...this.invitation.view,
      tunnel: limits ? undefined : addresses.tunnel,
      oneOfMany: limits !== undefined,
      rehearsal: facts.rehearsal && { ...facts.rehearsal, realPhones: realPhones.length },
      warning: warnings.filter(Boolean).join('\n') || undefined,
    };
  }

  /** A rehearsal's settings end with it. */
  async configure(changes: Partial<RoomSettings>): Promise<void> {
    const isLive = !this.rehearsal;
    await this.ask('configure', changes);
    if (isLive) await this.#kept.keepSettings(changes, this.liveRoom);
  }

  async startRun(...given: Parameters<Desk['startRun']>) {
    await this.rehearsal?.ask('adopt', this.#premises.algorithms.packed);
    this.#failure = undefined;
    return this.ask('startRun', ...given);
  }

  /** Replaces any rehearsal before it. */
  async rehearse(hall: HallDescription, seed: Seed): Promise<void> {
    const { lobby, runs, studies } = this.liveRoom;
    studies.requireIdle('A rehearsal');
    if (runs.latest && !runs.latest.over) {
      throw new Refusal(409, 'A rehearsal would hide the run that is on. Stop the run first.');
    }
    const description = { ...hall, profile: hall.profile ?? lobby.sound.profile };
    const order = { description, seed, algorithms: this.#premises.algorithms.packed };
    await this.#switch(undefined, (feed) => {
      this.#failure = undefined;
      return new Rehearsal(order, this.archive, {
        ...this.#tidingsFor(feed),
        failed: ({ message }) => {
          this.#failure = `The rehearsal could not go on: ${message}`;
          void this.endRehearsal();
        },
      });
    });
  }

  endRehearsal(cause?: string): Promise<void> {
    return this.#switch(cause);
  }

  /** Does work for the live room. If that throws, it costs this room its run, and no other room anything. */
  contain(work: () => void): void {
    try {
      work();
    } catch (error) {
      const isFirst = !this.#failure;
      this.#failure = `The room has met a fault: ${(error as Error).message}`;
      if (!isFirst) return;
      this.emit('fault', error as Error);
      this.contain(() => this.liveRoom.interrupt(this.#failure!));
      this.#changed();
    }
  }

  /** `cause` is the error with which a run or a study that is under way ends. */
  async close(cause: string): Promise<void> {
    this.#premises.algorithms.off('change', this.#offerAlgorithms);
    this.#premises.addresses.off('change', this.#changed);
    this.liveRoom.close(cause);
    await this.endRehearsal(cause);
    await this.#kept.keep();
    this.emit('close');
    await Promise.all([this.archive.reading.close(), this.#surveying.close()]);
  }

  readonly #changed = () => void this.emit('change');

  readonly #offerAlgorithms = () => {
    this.liveRoom.lobby.offerAlgorithms();
    // One that has ended meanwhile needs none.
    this.rehearsal?.ask('adopt', this.#premises.algorithms.packed).catch(() => {});
  };

  /** Ends any rehearsal, and begins the next if there is one. */
  #switch(cause?: string, begin?: (feed: RunFeed) => Rehearsal): Promise<void> {
    const switched = this.#switching.then(async () => {
      if (!this.rehearsal && !begin) return;
      await this.rehearsal?.end(cause);
      this.feed = begin ? new RunFeed() : this.#liveFeed;
      this.rehearsal = begin?.(this.feed);
      this.emit('switch');
    });
    this.#switching = switched.catch(() => {});
    return switched;
  }

  /** Only the room before the host can have a run on, so the events of all can go out as one. */
  #tidingsFor(feed: RunFeed): Tidings {
    return {
      change: this.#changed,
      news: (record) => {
        feed.add(record);
        this.emit('news', record);
      },
      phase: (phase) => {
        feed.phase = phase;
        this.emit('phase', phase);
      },
    };
  }
}
