import { pathToFileURL } from 'node:url';
import { Tinypool } from 'tinypool';
import { builtScript } from '../runtime/built-pages.ts';
import { rethrowFromThread } from '../runtime/thread-error.ts';
import type * as readers from './readers.ts';

type Readers = typeof readers;

const IDLE_MS = 30_000;

/** Reads uploads and stored recordings away from the event loop, which is every phone's clock. */
export class ReadingThreads {
  #pool?: Tinypool;

  run<Name extends keyof Readers>(
    name: Name,
    job: Parameters<Readers[Name]>[0],
  ): Promise<Awaited<ReturnType<Readers[Name]>>> {
    const filename = pathToFileURL(builtScript('server/state/readers.js')).href;
    // Flags such as --input-type, which the program around a simulated room may have, would stop a thread.
    this.#pool ??= new Tinypool({
      filename,
      minThreads: 0,
      maxThreads: 2,
      idleTimeout: IDLE_MS,
      execArgv: [],
    });
    return this.#pool.run(job, { name }).catch(rethrowFromThread);
  }

  async close(): Promise<void> {
    await this.#pool?.destroy();
  }
}
