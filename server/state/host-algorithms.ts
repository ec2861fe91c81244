import { EventEmitter } from 'node:events';
import { algorithms, findAmong } from '../../shared/beeping/algorithms/registry.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { InputError } from '../../shared/input-error.ts';
import { Refusal } from '../../shared/refusal.ts';
import { type Bundle, bundleFile, hashOf } from '../formats/algorithms/bundle.ts';
import {
  evaluate,
  type LoadedAlgorithm,
  requireDistinctNames,
} from '../formats/algorithms/load.ts';
import type { PackedAlgorithms } from './packed-algorithms.ts';

/** Asking is the one way that notices every editor's manner of saving. */
const POLL_MS = 250;
/** A broken file may be mended by a change in another, which no bundle has listed yet. */
const RETRY_POLLS = 4;

interface WatchedFile {
  path: string;
  /** The last version that loaded. */
  algorithm: ReturnType<typeof evaluate>;
  /** Of the texts that were last tried, whether they loaded or not. */
  hash?: string;
  error?: string;
}

/** By content, since two quick saves may leave a file the same time and size. */
function hashOnDisk(paths: string[]): string | undefined {
  try {
    return hashOf(paths);
  } catch {
    // Loading the file will say what is wrong with it.
    return undefined;
  }
}

/** The algorithms that a room can run: the built-in ones and the host's own, whose files it watches. */
export class HostAlgorithms extends EventEmitter<{ change: [news: string] }> {
  /** The newest first. An old version stays, for the runs that used it. */
  readonly all = [...algorithms] as LoadedAlgorithm[];
  readonly #files = new Map<string, WatchedFile>();
  #polls = 0;
  readonly #timer: NodeJS.Timeout;

  /** Throws an InputError if a file does not load. */
  constructor(paths: string[] = []) {
    super();
    // Each open room listens.
    this.setMaxListeners(0);
    for (const path of paths) this.#load(path);
    const poll = () => this.#refresh(++this.#polls % RETRY_POLLS === 0);
    this.#timer = setInterval(poll, POLL_MS).unref();
  }

  /** The present version of each file. */
  get own(): WatchedFile['algorithm'][] {
    return [...this.#files.values()].map(({ algorithm }) => algorithm);
  }

  /** Those that come from files, even one that was saved a moment ago. */
  get packed(): PackedAlgorithms {
    this.#refresh();
    const present = new Set<Algorithm>(this.own);
    return this.all.flatMap((one) =>
      one.source ? { bundle: one.source, isPresentVersion: present.has(one) } : [],
    );
  }

  /** Some algorithm is an object of the program around the room, which no thread can be given. */
  get hasObjects(): boolean {
    return this.all.some((one) => !one.source && !algorithms.includes(one));
  }

  get warnings(): string[] {
    return [...this.#files.values()].flatMap(({ algorithm, error }) =>
      error ? `${error} Runs use the last version that loaded.` : algorithm.source.notes,
    );
  }

  /** Of a name, the latest version, even one that was saved a moment ago. */
  find(name: string): Algorithm {
    this.#refresh();
    return findAmong(this.all, name);
  }

  bundleOf(hash: string): Bundle {
    const bundle = this.all.find(({ source }) => source?.hash === hash)?.source;
    if (!bundle) throw new Refusal(404, 'The host has no algorithm with this hash.');
    return bundle;
  }

  add(algorithm: LoadedAlgorithm): void {
    const known = this.all.findIndex(
      ({ name, source }) => name === algorithm.name && source?.hash === algorithm.source?.hash,
    );
    if (known >= 0) this.all.splice(known, 1);
    this.all.unshift(algorithm);
  }

  #load(path: string): Algorithm {
    const algorithm = evaluate(bundleFile(path));
    const others = [...this.#files.values()].filter((file) => file.path !== path);
    requireDistinctNames([algorithm, ...others.map((file) => file.algorithm)]);
    this.#files.set(path, { path, algorithm, hash: algorithm.source.hash });
    this.add(algorithm);
    return algorithm;
  }

  #refresh(retry = false): void {
    for (const file of [...this.#files.values()]) {
      const { path, algorithm, error } = file;
      const hash = hashOnDisk(algorithm.source.inputs);
      if (hash === file.hash && !(error && retry)) continue;
      try {
        const { name } = this.#load(path);
        this.emit('change', [`Loaded ${name} from ${path}.`, ...this.warnings].join('\n'));
      } catch (cause) {
        Object.assign(file, { hash, error: (cause as InputError).message });
        if (file.error !== error) this.emit('change', `error: ${file.error}`);
      }
    }
  }

  close(): void {
    clearInterval(this.#timer);
  }
}
