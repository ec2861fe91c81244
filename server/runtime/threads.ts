import { pathToFileURL } from 'node:url';
import { Tinypool } from 'tinypool';
import type { Remote } from '../../shared/remote.ts';
import { builtScript } from './built-pages.ts';
import { rethrowFromThread } from './thread-error.ts';

const IDLE_MS = 30_000;

const builtUrl = (script: string) => pathToFileURL(builtScript(script)).href;

/** Runs the functions of one module away from the event loop, which is every phone's clock. */
export class Threads<Module extends Record<keyof Module, (...given: never[]) => unknown>> {
  readonly #script: string;
  #pool?: Tinypool;

  /** `script` is the built module's path in the package. */
  constructor(script: string) {
    this.#script = script;
  }

  readonly run: Remote<Module> = (name, ...given) => {
    // Flags such as --input-type, which the program around a simulated room may have, would stop a thread.
    this.#pool ??= new Tinypool({
      filename: builtUrl('server/runtime/thread.js'),
      minThreads: 0,
      maxThreads: 2,
      idleTimeout: IDLE_MS,
      execArgv: [],
    });
    return this.#pool.run({ url: builtUrl(this.#script), name, given }).catch(rethrowFromThread);
  };

  async close(): Promise<void> {
    await this.#pool?.destroy();
  }
}
