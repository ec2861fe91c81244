import {
  appendFileSync,
  existsSync,
  readdirSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { requireKnownVersion } from '../../shared/files/text/format-version.ts';
import { parseJson } from '../../shared/files/text/lines.ts';
import { InputError } from '../../shared/input-error.ts';
import { linesOf } from '../formats/files/json-lines.ts';
import { prepareFolder } from '../formats/files/output-folder.ts';
import { version as product } from '../runtime/version.ts';
import type { Experiment } from './experiment.ts';
import { type Outcome, outcomeSchema } from './outcome.ts';
import { REVISIONS } from './revisions.ts';

const JOURNAL_VERSION = 1;
const FORMAT = 'beeproom-journal';
const STUDY_FILE = /^\d+-[a-z-]+\.(jsonl|csv|slots\.csv)$/;
const START_ANEW = 'Choose another folder with --out, or discard these results with --force.';

/** All that an experiment puts into its folder. */
export const RESULT_FILES = {
  trials: 'trials.csv',
  summary: 'summary.csv',
  sweptStudies: 'studies.csv',
  report: 'report.html',
  recordings: 'recordings',
  studies: 'sensing',
  journal: 'journal.jsonl',
};

const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.number(),
  product: z.string().optional(),
  fingerprint: z.string().optional(),
  revision: z.int().default(1),
});

const entrySchema = z.union([
  z.object({ trial: z.int(), outcome: outcomeSchema }),
  z.object({ study: z.int() }),
  /** The route of a live run or study, which may outlast a killed command. */
  z.object({ started: z.string().regex(/^\/\w+\/[\w-]+$/) }),
]);
type Entry = z.infer<typeof entrySchema>;

/** What an experiment has done so far. Each entry is on disk at once, so a kill loses none. */
export class Journal {
  readonly folder: string;
  readonly outcomes = new Map<number, Outcome>();
  readonly studies = new Set<number>();
  lastStarted?: string;
  readonly #path: string;

  /** Takes up the folder's journal if it is of this very experiment. `force` starts anew. */
  static async open(folder: string, experiment: Experiment, force = false): Promise<Journal> {
    const { fingerprint, medium, trials, studies } = experiment;
    const revision = REVISIONS[medium];
    await prepareFolder(folder);
    const journal = new Journal(folder);
    const header = { format: FORMAT, version: JOURNAL_VERSION, product, fingerprint, revision };
    if (!existsSync(journal.#path)) {
      const taken = readdirSync(folder).find((name) => Object.values(RESULT_FILES).includes(name));
      if (taken) {
        throw new InputError(
          `${join(folder, taken)} exists, and no experiment's journal is beside it. Choose another folder with --out.`,
        );
      }
    } else {
      const earlier = await journal
        .#read()
        .catch((error) => (force ? undefined : Promise.reject(error)));
      const finished = journal.done === trials.length + studies.length;
      const cause =
        earlier?.fingerprint !== fingerprint
          ? 'another experiment, or of this one before it or a file that it names was changed'
          : earlier.revision !== revision &&
            !finished &&
            `an earlier beeproom (${earlier.product}), whose ${medium} medium gave other results. The rest would not match them`;
      if (!force && !cause) return journal;
      if (!force && journal.done > 0) {
        throw new InputError(`${folder} holds results of ${cause}. ${START_ANEW}`);
      }
      journal.#discard();
    }
    writeFileSync(journal.#path, `${JSON.stringify(header)}\n`);
    return journal;
  }

  private constructor(folder: string) {
    this.folder = folder;
    this.#path = join(folder, RESULT_FILES.journal);
  }

  /** How many trials and studies. */
  get done(): number {
    return this.outcomes.size + this.studies.size;
  }

  add(entries: Entry[]): void {
    appendFileSync(this.#path, entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
    for (const entry of entries) this.#note(entry);
  }

  #note(entry: Entry): void {
    if ('trial' in entry) this.outcomes.set(entry.trial, entry.outcome);
    else if ('study' in entry) this.studies.add(entry.study);
    else this.lastStarted = entry.started;
  }

  /** Cuts off a line that a kill tore, so that the next entry starts a line of its own. */
  async #read() {
    let header: z.infer<typeof headerSchema> | undefined;
    let [line, wholeBytes] = [0, 0];
    const damaged = () => new InputError(`${this.#path}: line ${line} is damaged. ${START_ANEW}`);
    for await (const { text, ended } of linesOf(this.#path)) {
      line++;
      if (!ended) break;
      wholeBytes += Buffer.byteLength(text) + 1;
      if (header) {
        const entry = entrySchema.safeParse(parseJson(text)).data;
        if (!entry) throw damaged();
        this.#note(entry);
        continue;
      }
      header = headerSchema.safeParse(parseJson(text)).data;
      if (!header) throw damaged();
      requireKnownVersion(this.#path, header.version, JOURNAL_VERSION);
    }
    if (header) truncateSync(this.#path, wholeBytes);
    return header;
  }

  /** Only files that an experiment wrote: a server may keep its own recordings in this folder. */
  #discard(): void {
    const { trials, summary, sweptStudies, report, studies } = RESULT_FILES;
    const folder = join(this.folder, studies);
    const studyFiles = (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => STUDY_FILE.test(name))
      .map((name) => join(studies, name));
    const recordings = [...this.outcomes.values()].flatMap(({ recording }) => recording ?? []);
    for (const name of [trials, summary, sweptStudies, report, ...studyFiles, ...recordings]) {
      rmSync(join(this.folder, name), { force: true });
    }
    this.outcomes.clear();
    this.studies.clear();
  }
}
