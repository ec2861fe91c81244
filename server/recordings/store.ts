import { closeSync, existsSync, mkdirSync, openSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RunRecord } from '../../shared/protocol/recording.ts';
import { RunDigest, type RunView } from '../../shared/protocol/run-view.ts';
import { Refusal } from '../refusal.ts';
import { readRecording } from './read.ts';

const SUFFIX = '.jsonl';

/** The recordings in the data folder, one file a run. */
export class RecordingStore {
  readonly #folder: string;

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'recordings');
    mkdirSync(this.#folder, { recursive: true });
  }

  /** Newest first. */
  get ids(): string[] {
    const files = readdirSync(this.#folder).filter((file) => file.endsWith(SUFFIX));
    return files
      .map((file) => file.slice(0, -SUFFIX.length))
      .sort()
      .reverse();
  }

  pathOf(id: string): string {
    if (/^[\w-]+$/.test(id) && existsSync(this.#path(id))) return this.#path(id);
    throw new Refusal(404, `No recording has the id "${id}". GET /runs lists the runs.`);
  }

  /**
   * Each record reaches the operating system at once, so a killed server loses none. After a failed
   * write nothing more is added: the file then ends in a torn line at worst.
   */
  recorder(
    id: string,
    onFailure: (error: NodeJS.ErrnoException) => void,
  ): (record: RunRecord) => void {
    let file: number | undefined;
    let failed = false;
    return (record) => {
      try {
        if (failed) return;
        file ??= openSync(this.#path(id), 'a');
        writeFileSync(file, `${JSON.stringify(record)}\n`);
      } catch (error) {
        failed = true;
        onFailure(error as NodeJS.ErrnoException);
      } finally {
        if (record.type === 'end' && file !== undefined) closeSync(file);
      }
    };
  }

  async view(id: string): Promise<RunView> {
    const digest = new RunDigest();
    for await (const record of readRecording(this.pathOf(id))) digest.add(record);
    if (!digest.header) throw new Refusal(404, `The recording "${id}" is empty.`);
    const { rules, medium, startedAt, slotMs, seed } = digest.header;
    const { status = 'interrupted', error } = digest.end ?? {};
    return digest.view(
      { id, status, error, algorithm: rules.algorithm, medium, startedAt, slotMs, paused: false },
      seed,
    );
  }

  #path(id: string): string {
    return join(this.#folder, id + SUFFIX);
  }
}
