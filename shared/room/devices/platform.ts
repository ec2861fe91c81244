import type { Algorithm } from '../../beeping/model/algorithm.ts';
import type { AlgorithmSource } from '../../beeping/model/source.ts';
import type { RunRecord } from '../../beeping/records/recording.ts';
import type { ServerClock } from '../../clock/clock.ts';
import type { SensingRecord } from '../../protocol/study-record.ts';

/** Where a room's runs and studies are written: files, or memory. */
export interface RoomStore {
  /** The id and the date of a run or a study that starts now. */
  newEntry(): { id: string; startedAt: string };
  /** `onFailure` is told why, if a record cannot be written. No more are written after that. */
  runWriter(id: string, onFailure: (cause: string) => void): (record: RunRecord) => void;
  studyWriter(id: string, onFailure: (cause: string) => void): (record: SensingRecord) => void;
}

/** The algorithms that a room can run. */
export interface AlgorithmCatalog {
  /** The newest first. An old version of a file stays, for the runs that used it. */
  readonly all: readonly Algorithm[];
  /** The present version of each of the host's files. */
  readonly own: readonly (Algorithm & { source: AlgorithmSource })[];
  /** Throws an InputError if there is none of this name. */
  find(name: string): Algorithm;
}

/** All that a room needs of whatever it runs on: a Node process, or the room model. */
export interface RoomPlatform {
  clock: ServerClock;
  store: RoomStore;
  algorithms: AlgorithmCatalog;
  /** The product's version, for what is stored. */
  product: string;
  /** Of the pages. A page from another build reloads itself. */
  build: string;
  /** Set if the phones and the air are modelled, so that all results are labelled simulated. */
  model?: 'room-model';
  /** For a run that was given none. */
  drawSeed(): number;
  /** A secret by which a page comes back as the same node. */
  drawToken(): string;
}
