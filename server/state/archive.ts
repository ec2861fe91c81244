import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { RunListing } from '../../shared/beeping/records/run-view.ts';
import { tooLarge } from '../../shared/files/text/decode-text.ts';
import { InputError } from '../../shared/input-error.ts';
import { LIMITS } from '../../shared/limits.ts';
import type { SensingView } from '../../shared/protocol/sensing-view.ts';
import { Refusal } from '../../shared/refusal.ts';
import { inPlace, type Remote } from '../../shared/remote.ts';
import type { RoomStore } from '../../shared/room/devices/platform.ts';
import { DiskShare } from '../formats/files/disk-share.ts';
import { newEntry, Store } from '../formats/files/store.ts';
import { Threads } from '../runtime/threads.ts';
import type { HostAlgorithms } from './host-algorithms.ts';
import type * as readers from './readers.ts';

/** The runs and the studies in a room's folder. Whatever reads one does so on a thread. */
export class Archive implements RoomStore {
  readonly runs: Store<RunListing>;
  readonly studies: Store<SensingView>;
  readonly share: DiskShare;
  readonly reading = new Threads<typeof readers>('server/state/readers.js');
  readonly newEntry = newEntry;
  readonly #algorithms: HostAlgorithms;

  constructor(dataFolder: string, algorithms: HostAlgorithms, mostMb?: number) {
    const { reading } = this;
    this.#algorithms = algorithms;
    this.share = new DiskShare(mostMb);
    this.runs = new Store<RunListing>(dataFolder, this.share, {
      folder: 'recordings',
      noun: 'run',
      unknown: (id) => `No recording has the id "${id}". GET /runs lists the runs.`,
      read: (id, path) => reading.run('listing', { id, path }),
      damaged: (id, damage) => ({ id, status: 'interrupted', damage, nodes: 0, valid: false }),
    });
    this.studies = new Store<SensingView>(dataFolder, this.share, {
      folder: 'sensing',
      noun: 'study',
      unknown: (id) => `No study has the id "${id}". GET /sensing lists them.`,
      read: (id, path) => reading.run('studyView', { id, path }),
      damaged: (id, error) => ({
        id,
        status: 'interrupted',
        error,
        doneSlots: 0,
        slots: 0,
        remainingS: 0,
      }),
    });
  }

  runWriter(id: string, onFailure: (cause: string) => void) {
    return this.runs.writer(id, onFailure);
  }

  studyWriter(id: string, onFailure: (cause: string) => void) {
    return this.studies.writer(id, onFailure);
  }

  async twinJson(id: string): Promise<string> {
    const [{ run }, trusted] = await this.#reader();
    return run('twinJson', this.runs.pathOf(id), trusted);
  }

  async exportRun(id: string, ending: string, toPath: string): Promise<void> {
    const [{ run }, trusted] = await this.#reader();
    await run('exportRun', { id, path: this.runs.pathOf(id), ending }, trusted, toPath);
  }

  /** Stores a recording from elsewhere among the runs, if it reads to its end. Gives its new id. */
  adoptRecording(bytes: AsyncIterable<Uint8Array>, name: string): Promise<string> {
    return this.runs.add(async (path) => {
      await pipeline(bytes, metered(this.share), createWriteStream(path));
      await this.reading.run('listing', { id: '', path }).catch((error: Error) => {
        throw new InputError(error.message.replace(path, () => name));
      });
    });
  }

  async #reader(): Promise<[{ run: Remote<typeof readers> }, readers.Trusted]> {
    const { all, packed, hasObjects } = this.#algorithms;
    if (!hasObjects) return [this.reading, { packed }];
    return [{ run: inPlace(await import('./readers.ts')) }, { all }];
  }
}

function metered(share: DiskShare) {
  return async function* (chunks: AsyncIterable<Uint8Array>) {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > LIMITS.recordingBytes) throw tooLarge(LIMITS.recordingBytes);
      try {
        share.take(chunk.length);
      } catch {
        throw new Refusal(409, 'The room has no space left for this file. Delete some past runs.');
      }
      yield chunk;
    }
  };
}
