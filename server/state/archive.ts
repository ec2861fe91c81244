import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { RunListing } from '../../shared/beeping/records/run-view.ts';
import { tooLarge } from '../../shared/files/text/decode-text.ts';
import { InputError } from '../../shared/input-error.ts';
import { LIMITS } from '../../shared/limits.ts';
import type { SensingView } from '../../shared/protocol/sensing-view.ts';
import type { RoomStore } from '../../shared/room/devices/platform.ts';
import { viewOf } from '../../shared/room/studies/live-study.ts';
import { writeFailure } from '../formats/files/data-folder.ts';
import { newEntry, Store } from '../formats/files/store.ts';
import { readSensing } from '../formats/studies/read.ts';
import type { Threads } from '../runtime/threads.ts';
import type * as readers from './readers.ts';

/** The runs and the studies in the data folder. */
export class Archive implements RoomStore {
  readonly runs: Store<RunListing>;
  readonly studies: Store<SensingView>;
  readonly newEntry = newEntry;
  readonly #reading: Threads<typeof readers>;

  constructor(dataFolder: string, reading: Threads<typeof readers>) {
    this.#reading = reading;
    this.runs = new Store<RunListing>(dataFolder, {
      folder: 'recordings',
      unknown: (id) => `No recording has the id "${id}". GET /runs lists the runs.`,
      read: (id, path) => reading.run('listing', { id, path }),
      damaged: (id, damage) => ({ id, status: 'interrupted', damage, nodes: 0, valid: false }),
    });
    this.studies = new Store<SensingView>(dataFolder, {
      folder: 'sensing',
      unknown: (id) => `No study has the id "${id}". GET /sensing lists them.`,
      read: async (id, path) => viewOf(id, await readSensing(path)),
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
    return this.runs.writer(id, (error) => onFailure(writeFailure(error)));
  }

  studyWriter(id: string, onFailure: (cause: string) => void) {
    return this.studies.writer(id, (error) => onFailure(writeFailure(error)));
  }

  /** Stores a recording from elsewhere among the runs, if it reads to its end. Gives its new id. */
  adoptRecording(bytes: AsyncIterable<Uint8Array>, name: string): Promise<string> {
    return this.runs.add(async (path) => {
      await pipeline(bytes, upTo(LIMITS.recordingBytes), createWriteStream(path));
      await this.#reading.run('listing', { id: '', path }).catch((error: Error) => {
        throw new InputError(error.message.replace(path, () => name));
      });
    });
  }
}

function upTo(mostBytes: number) {
  return async function* (chunks: AsyncIterable<Uint8Array>) {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > mostBytes) throw tooLarge(mostBytes);
      yield chunk;
    }
  };
}
