import { algorithms } from '../../shared/beeping/algorithms/registry.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { type BundleModule, instantiate } from '../../shared/beeping/model/bundle.ts';
import type { AlgorithmSource } from '../../shared/beeping/model/source.ts';
import { sleep } from '../../shared/clock/clock.ts';
import type { AlgorithmLoader } from '../../shared/phone/platform.ts';
import type { RunBrief } from '../../shared/protocol/node-events.ts';
import { pageClock } from '../local-clock.ts';

const RETRY_MS = 1000;

type Fetched = { default: BundleModule; source: AlgorithmSource };

/** Has the built-in algorithms, and fetches the host's own from the server. */
export class AlgorithmFetcher implements AlgorithmLoader {
  readonly #fetched = new Map<string, Fetched>();
  readonly #siteRoot: URL;
  #failures = 0;

  constructor(siteRoot: URL) {
    this.#siteRoot = siteRoot;
  }

  async load(hash: string): Promise<void> {
    // A browser remembers that an import failed, unless the address differs.
    const query = this.#failures > 0 ? `?attempt=${this.#failures}` : '';
    const path = new URL(`algorithms/${hash}.js${query}`, this.#siteRoot).href;
    try {
      this.#fetched.set(hash, await import(/* @vite-ignore */ path));
    } catch {
      this.#failures++;
      await sleep(pageClock, RETRY_MS);
    }
  }

  algorithmOf({ algorithm, hash }: RunBrief): Algorithm | undefined {
    if (hash !== undefined) {
      const fetched = this.#fetched.get(hash);
      return fetched && instantiate(fetched.default, fetched.source);
    }
    const builtIn = algorithms.find(({ name }) => name === algorithm);
    if (builtIn) return builtIn;
    throw new Error(`A page cannot run ${algorithm}, which is in no file. Give the room its path.`);
  }
}
