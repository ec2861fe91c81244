import { Tinypool } from 'tinypool';
import type { Trial } from '../../shared/beeping/referee/trial-scorer.ts';
import { builtScript } from '../runtime/built-pages.ts';
import { rethrowFromThread } from '../runtime/thread-error.ts';
import type { PlannedTrial } from './trials.ts';
import type * as worker from './worker.ts';

type Worker = typeof worker;
type OnSlot = (slot: number, slots: number) => void;
export type OnTrials = (results: [index: number, trial: Trial][]) => void;

/** Quick trials go to a thread in batches of about this long, so that messages cost little. */
const BATCH_MS = 200;
const PROGRESS_MS = 100;

/** The threads on which `sim`, `sweep` and `run` do their offline work. */
export class ThreadPool {
  readonly #pool: Tinypool;
  readonly #signal?: AbortSignal;

  constructor(threads: number, signal?: AbortSignal) {
    const filename = builtScript('server/experiments/worker.js');
    this.#pool = new Tinypool({ filename, minThreads: 1, maxThreads: threads });
    this.#signal = signal;
  }

  run<Name extends keyof Worker>(
    name: Name,
    job: Omit<Parameters<Worker[Name]>[0], 'progress'>,
    onSlot?: OnSlot,
  ): Promise<Awaited<ReturnType<Worker[Name]>>> {
    const progress = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    const timer = setInterval(() => onSlot?.(progress[0]!, progress[1]!), PROGRESS_MS);
    return this.#pool
      .run({ ...job, progress }, { name, signal: this.#signal })
      .catch(rethrowFromThread)
      .finally(() => clearInterval(timer));
  }

  /** Hands over results as they come. */
  async runTrials(trials: PlannedTrial[], onTrials: OnTrials, onSlot?: OnSlot): Promise<void> {
    let next = 0;
    const feedThread = async () => {
      for (let size = 1; next < trials.length; ) {
        const batch = trials.slice(next, next + size);
        next += batch.length;
        const startMs = performance.now();
        const results = await this.run('play', { batch }, onSlot);
        onTrials(batch.map(({ index }, at) => [index, results[at]!]));
        size = performance.now() - startMs < BATCH_MS ? size * 2 : Math.ceil(size / 2);
      }
    };
    await Promise.all(Array.from({ length: this.#pool.options.maxThreads }, feedThread));
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
