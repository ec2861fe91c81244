import type { ServerTimeMs } from '../../clock/time.ts';
import {
  SENSING_FORMAT,
  SENSING_VERSION,
  type Sensing,
  type SensingRecord,
  type Sounding,
  type SoundingRecord,
  slotsIn,
} from '../../protocol/study-record.ts';
import { scriptFor } from './kinds/script.ts';

type Header = Sensing['header'];

export interface StudySettings
  extends Omit<Header, 'type' | 'format' | 'version' | 'nodes' | 'slots'> {
  nodes: { name: string; browser?: string }[];
}

/** A study's script, and what has come of it so far. Each record is passed on as it is made. */
export class SensingLog {
  readonly script: Sounding[];
  readonly sensing: Sensing;
  #write = (_record: SensingRecord) => {};
  #originMs?: number;

  /** Throws an InputError if these nodes cannot play the study. */
  constructor({ nodes, ...occasion }: StudySettings) {
    const { request, profile, volume } = occasion;
    const names = nodes.map(({ name }) => name);
    const { senders, soundings } = scriptFor(request, names, { profile, volume });
    this.script = soundings;
    const header: Header = {
      type: 'header',
      format: SENSING_FORMAT,
      version: SENSING_VERSION,
      ...occasion,
      nodes: nodes.map((node, index) => ({ ...node, passive: !senders.includes(index) })),
      slots: slotsIn(soundings),
    };
    this.sensing = { header, soundings: [] };
  }

  /** The sounding to play next, with a seed of its own. */
  get next(): { sounding: Sounding; seed: string } | undefined {
    const { header, soundings, end } = this.sensing;
    const sounding = end ? undefined : this.script[soundings.length];
    return sounding && { sounding, seed: `${header.request.seed}/${soundings.length}` };
  }

  begin(write: (record: SensingRecord) => void): void {
    this.#write = write;
    write(this.sensing.header);
  }

  /** Records the answers to the next sounding, unless the study has ended. */
  add(atMs: ServerTimeMs, answers: SoundingRecord['answers']): void {
    const { next } = this;
    if (!next) return;
    this.#originMs ??= atMs;
    const startMs = Math.round(atMs - this.#originMs);
    const record = { type: 'sounding', ...next.sounding, startMs, answers } as const;
    this.sensing.soundings.push(record);
    this.#write(record);
  }

  end(status: NonNullable<Sensing['end']>['status'], error?: string): void {
    this.sensing.end = { type: 'end', status, ...(error && { error }) };
    this.#write(this.sensing.end);
  }
}
