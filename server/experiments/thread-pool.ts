import type { MessagePort } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import { rethrowFromThread } from '../runtime/thread-error.ts';
import type { PlannedTrial } from './experiment.ts';
import type * as worker from './worker.ts';

type Worker = typeof worker;
type Answer<Name extends keyof Worker> = Awaited<ReturnType<Worker[Name]>>;

/** Quick trials go to a thread in batches of about this long, so that messages cost little. */
const BATCH_MS = 200;

/** The threads on which `sim`, `sweep` and `run` do their offline work. */
export class ThreadPool {
  readonly #pool: Tinypool;
  readonly #signal?: AbortSignal;
  /** Holds the slot that a trial under way has come to. */
  readonly slot = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

  constructor(threads: number, signal?: AbortSignal) {
    const filename = new URL('./worker.js', import.meta.url).href;
    this.#pool = new Tinypool({ filename, minThreads: 1, maxThreads: threads });
    this.#signal = signal;
  }

  run<Name extends keyof Worker>(
    name: Name,
    job: Parameters<Worker[Name]>[0],
    transferList?: MessagePort[],
  ): Promise<Answer<Name>> {
    return this.#pool
      .run(job, { name, transferList, signal: this.#signal })
      .catch(rethrowFromThread);
  }

  /** Hands over results as they come, each with the index of its trial. */
  async runTrials<Name extends 'trials' | 'outcomes'>(
    name: Name,
    trials: PlannedTrial[],
    onResults: (results: [index: number, result: Answer<Name>[number]][]) => void,
  ): Promise<void> {
    let next = 0;
    const feedThread = async () => {
      for (let size = 1; next < trials.length; ) {
        const batch = trials.slice(next, next + size);
        next += batch.length;
        const startMs = performance.now();
        const results = await this.run(name, { trials: batch, slot: this.slot });
        onResults(batch.map(({ index }, at) => [index, results[at]!]));
        size = performance.now() - startMs < BATCH_MS ? size * 2 : Math.ceil(size / 2);
      }
    };
    await Promise.all(Array.from({ length: this.#pool.options.maxThreads }, feedThread));
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
