import { existsSync, mkdirSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { EventEmitter } from 'eventemitter3';
import { Refusal } from '../../shared/refusal.ts';
import { HostedRoom, type Premises } from './hosted-room.ts';
import { KeptRoom } from './kept-room.ts';
import { drawKeys, type Keys, readKeys, writeKeys } from './keys.ts';

/** Among many rooms a guess is likelier to hit one, so their codes have a letter more. */
const CODE_LENGTH = { alone: 5, amongMany: 6 };
const IDLE_MS = 10 * 60_000;
/** All that a room writes. The one at the top of the data folder shares that with the server's own files. */
const ROOM_FILES = ['keys.json', 'room.json', 'recordings', 'sensing'];

interface Entry {
  folder: string;
  keys: Keys;
  /** While it is in memory. */
  room?: Promise<HostedRoom>;
  /** Resolves once the room that was last in memory has left it. */
  closed?: Promise<unknown>;
  visitors: number;
  idleTimer?: NodeJS.Timeout;
}

/** The room stays in memory until the visitor leaves. */
export interface Visit {
  room: HostedRoom;
  leave(): void;
}

interface RoomsEvents {
  open: [HostedRoom];
  /** A room's folder cannot be read. The others go on. */
  damage: [Error];
}

/**
 * The rooms of a server. One may lie at the top of the data folder, and a plain server has only that.
 * Each of the others has a folder in `rooms/`, and is in memory only while it is in use.
 */
export class Rooms extends EventEmitter<RoomsEvents> {
  /** Of the room at the top of the folder. */
  firstCode?: string;
  readonly #dataFolder: string;
  readonly #premises: Premises;
  readonly #entries = new Map<string, Entry>();

  constructor(dataFolder: string, premises: Premises) {
    super();
    this.#dataFolder = dataFolder;
    this.#premises = premises;
  }

  get areMany(): boolean {
    return this.#premises.limits !== undefined;
  }

  async load(): Promise<void> {
    const top = this.#dataFolder;
    let keys = await readKeys(top);
    if (!keys && !this.areMany) {
      keys = drawKeys(CODE_LENGTH.alone);
      await writeKeys(top, keys);
    }
    this.firstCode = keys?.code;
    if (keys) this.#enter(top, keys);
    if (!this.areMany) return;
    await mkdir(join(top, 'rooms'), { recursive: true });
    for (const entry of await readdir(join(top, 'rooms'), { withFileTypes: true })) {
      if (entry.isFile()) continue;
      const folder = join(top, 'rooms', entry.name);
      const found = await readKeys(folder).catch((error) => void this.emit('damage', error));
      if (found) this.#enter(folder, found);
    }
  }

  keysOf(code = this.firstCode ?? ''): Keys | undefined {
    return this.#entries.get(code)?.keys;
  }

  async create(): Promise<Keys> {
    // Whoever runs the server may have made space by deleting a room's folder.
    for (const [code, { folder }] of this.#entries)
      if (!existsSync(folder)) await this.delete(code);
    const most = this.#premises.limits!.rooms;
    if (this.#entries.size >= most) {
      throw new Refusal(
        409,
        `This server has as many rooms as it may: ${most}. Delete one of yours, or ask whoever runs it for more.`,
      );
    }
    const keys = drawKeys(CODE_LENGTH.amongMany);
    const folder = join(this.#dataFolder, 'rooms', keys.code);
    if (this.#entries.has(keys.code) || existsSync(folder)) return this.create();
    mkdirSync(folder);
    this.#enter(folder, keys);
    await writeKeys(folder, keys).catch(async (error) => {
      await this.delete(keys.code);
      throw error;
    });
    return keys;
  }

  /** Brings the room into memory, if it is not there. */
  async visit(code: string): Promise<Visit> {
    const entry = this.#entries.get(code);
    if (!entry || !(entry.room || existsSync(entry.folder))) {
      throw new Refusal(404, 'This room has been deleted.');
    }
    clearTimeout(entry.idleTimer);
    entry.room ??= this.#open(entry);
    const room = await entry.room;
    entry.visitors++;
    return {
      room,
      leave: () => {
        entry.visitors--;
        this.#closeWhenIdle(entry, room);
      },
    };
  }

  /** With all that it has stored. */
  async delete(code: string): Promise<void> {
    const entry = this.#entries.get(code);
    if (!entry) return;
    this.#entries.delete(code);
    const cause = 'The host has deleted this room.';
    const { lobby } = (await entry.room)?.liveRoom ?? {};
    for (const device of lobby?.devices ?? []) lobby!.remove(device, cause);
    await this.#close(entry, cause);
    const { folder } = entry;
    const paths = code === this.firstCode ? ROOM_FILES.map((name) => join(folder, name)) : [folder];
    for (const path of paths) await rm(path, { recursive: true, force: true });
  }

  async close(): Promise<void> {
    const entries = [...this.#entries.values()];
    this.#entries.clear();
    await Promise.all(entries.map((entry) => this.#close(entry, 'The server was stopped.')));
  }

  #enter(folder: string, keys: Keys): void {
    this.#entries.set(keys.code, { folder, keys, visitors: 0 });
  }

  async #open(entry: Entry): Promise<HostedRoom> {
    const { folder, keys } = entry;
    try {
      await entry.closed;
      const room = new HostedRoom(folder, keys, await KeptRoom.load(folder), this.#premises);
      this.emit('open', room);
      return room;
    } catch (error) {
      entry.room = undefined;
      if (!this.areMany) throw error;
      // The cause names a path of the server's, which is not for a stranger's phone.
      this.emit('damage', error as Error);
      throw new Refusal(409, "This room's files cannot be read. Tell whoever runs the server.");
    }
  }

  #closeWhenIdle(entry: Entry, room: HostedRoom): void {
    clearTimeout(entry.idleTimer);
    if (entry.visitors > 0 || !this.areMany) return;
    const close = () => {
      if (room.isAtWork) this.#closeWhenIdle(entry, room);
      else void this.#close(entry, 'Nobody was left in the room.');
    };
    entry.idleTimer = setTimeout(close, this.#premises.limits!.idleMs ?? IDLE_MS).unref();
  }

  async #close(entry: Entry, cause: string): Promise<void> {
    const { room } = entry;
    clearTimeout(entry.idleTimer);
    entry.room = undefined;
    // One that could not be opened has nothing to close.
    if (room)
      entry.closed = room.then(
        (open) => open.close(cause),
        () => {},
      );
    await entry.closed;
  }
}
