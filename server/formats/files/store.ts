import { randomInt } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../../shared/refusal.ts';
import { writeFailure } from './data-folder.ts';
import type { DiskShare } from './disk-share.ts';
import { appender } from './json-lines.ts';
import { writeWhole } from './whole-file.ts';

const SUFFIX = '.jsonl';

/** Starts at random, so that recordings from two machines can be put in one folder. */
let count = randomInt(2 ** 15);

/** Ids sort by the time at which they were made, and differ even within a millisecond. */
export function newEntry(startedAt = new Date().toISOString()): { id: string; startedAt: string } {
  const stamp = startedAt.replace(/[-:Z]/g, '').replace(/[T.]/g, '-');
  return { id: stamp + (count++ % 2 ** 16).toString(16).padStart(4, '0'), startedAt };
}

/** What a store holds: runs, or studies. */
interface StoredKind<Listing> {
  folder: string;
  noun: 'run' | 'study';
  /** For an id that is not there. */
  unknown(id: string): string;
  read(id: string, path: string): Promise<Listing>;
  damaged(id: string, cause: string): Listing;
}

/** A folder in the data folder, of JSON Lines files that are named by their ids. */
export class Store<Listing extends { id: string }> {
  readonly #folder: string;
  readonly #kind: StoredKind<Listing>;
  readonly #share: DiskShare;
  /** By a file's id, size and time, since a person may replace one or still be copying it. */
  readonly #listings = new Map<string, Listing>();

  constructor(dataFolder: string, share: DiskShare, kind: StoredKind<Listing>) {
    this.#folder = join(dataFolder, kind.folder);
    this.#kind = kind;
    mkdirSync(this.#folder, { recursive: true });
    this.#share = share;
    share.cover(this.#folder);
  }

  /** Gives the id of the file that `write` fills, which is kept only if that succeeds. */
  async add(write: (path: string) => Promise<void>): Promise<string> {
    const { id } = newEntry();
    await writeWhole(join(this.#folder, id + SUFFIX), write).finally(() => this.#share.recount());
    return id;
  }

  /** Of a file that is there. The id may come from a request. */
  pathOf(id: string): string {
    const path = join(this.#folder, id + SUFFIX);
    if (!/[/\\\0]/.test(id) && existsSync(path)) return path;
    throw new Refusal(404, this.#kind.unknown(id), { kind: 'gone', what: this.#kind.noun });
  }

  writer(id: string, onFailure: (cause: string) => void) {
    const path = join(this.#folder, id + SUFFIX);
    return appender(path, (error) => onFailure(writeFailure(error)), this.#share);
  }

  remove(id: string): void {
    rmSync(this.pathOf(id));
    this.#share.recount();
  }

  /** Newest first, after the one that is still in memory. A damaged file is listed too, with its fault. */
  async list(latest?: Listing): Promise<Listing[]> {
    const { read, damaged } = this.#kind;
    const listings = latest ? [latest] : [];
    for (const file of readdirSync(this.#folder).sort().reverse()) {
      const id = file.slice(0, -SUFFIX.length);
      if (!file.endsWith(SUFFIX) || id === latest?.id) continue;
      const path = join(this.#folder, file);
      const stats = statSync(path, { throwIfNoEntry: false });
      const key = [id, stats?.size, stats?.mtimeMs].join();
      const listing =
        this.#listings.get(key) ??
        (await read(id, path).catch(({ message }) => damaged(id, message)));
      this.#listings.set(key, listing);
      listings.push(listing);
    }
    return listings;
  }
}
