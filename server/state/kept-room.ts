import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { requireKnownVersion } from '../../shared/files/text/format-version.ts';
import { parseJson } from '../../shared/files/text/lines.ts';
import { type RoomSettings, roomSettingsSchema } from '../../shared/room/devices/settings.ts';
import type { Room } from '../../shared/room/room.ts';
import { writeSecret } from '../formats/files/data-folder.ts';

const VERSION = 1;

const keptSchema = z.object({
  /** Only those that the host has set. */
  settings: roomSettingsSchema.partial().default({}),
  origin: z.string().optional(),
  /** While the room is locked: the tokens of the pages that are in it, so that they can come back. */
  tokens: z.array(z.string()).default([]),
});
type Kept = z.infer<typeof keptSchema>;

/** What of the room outlives a restart, in the data folder's `room.json`. */
export class KeptRoom {
  content: Kept;
  /** Why the latest change could not be saved. */
  failure?: string;
  readonly #path: string;
  #saved: string;
  #saving = Promise.resolve();

  static async load(dataFolder: string): Promise<KeptRoom> {
    const path = join(dataFolder, 'room.json');
    // Going on without it would silently unlock the room.
    const text = await readFile(path, 'utf8').catch(({ code }) => {
      if (code !== 'ENOENT') throw new Error(`Cannot read ${path} (${code}). Check who owns it.`);
      return '{}';
    });
    const stored = parseJson(text);
    requireKnownVersion(path, Object(stored).version ?? VERSION, VERSION);
    const { data } = keptSchema.safeParse(stored);
    if (!data)
      throw new Error(`${path} is damaged. Delete it to start unlocked, with the usual settings.`);
    return new KeptRoom(path, data);
  }

  private constructor(path: string, content: Kept) {
    this.#path = path;
    this.content = content;
    this.#saved = this.#text;
  }

  /** Gives a new room what was kept, and from then on keeps who is in it while it is locked. */
  restore(room: Room): void {
    const { lobby, entrance } = room;
    const { settings, tokens } = this.content;
    // A profile from a file is known only while the command names that file.
    const profile = lobby.profiles.has(settings.profile ?? '')
      ? settings.profile!
      : lobby.settings.profile;
    lobby.configure({ ...settings, profile });
    for (const token of tokens) entrance.expected.add(token);
    lobby.on('device', () => {
      if (lobby.settings.locked) void this.keep({ tokens: entrance.tokens });
    });
  }

  keepSettings(changes: Partial<RoomSettings>, { lobby, entrance }: Room): Promise<void> {
    if (!lobby.settings.locked) entrance.expected.clear();
    const tokens = lobby.settings.locked ? entrance.tokens : [];
    return this.keep({ settings: { ...this.content.settings, ...changes }, tokens });
  }

  /** Resolves once it is on disk. Changes that come during a write go into one more. */
  keep(changes: Partial<Kept> = {}): Promise<void> {
    Object.assign(this.content, changes);
    this.#saving = this.#saving.then(async () => {
      const text = this.#text;
      if (text === this.#saved) return;
      try {
        await writeSecret(this.#path, text);
        [this.#saved, this.failure] = [text, undefined];
      } catch {
        this.failure =
          'The lock and the settings could not be saved, and would not outlive a restart.';
      }
    });
    return this.#saving;
  }

  get #text(): string {
    return JSON.stringify({ version: VERSION, ...this.content });
  }
}
