import { Worker } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { Refusal } from '../../shared/refusal.ts';
import type { Remote } from '../../shared/remote.ts';
import { builtScript } from '../runtime/built-pages.ts';
import type { Archive } from './archive.ts';
import type { Tidings } from './desk.ts';
import type { RehearsalDesk, RehearsalOrder, ServerSide, ThreadSide } from './rehearsal-thread.ts';

interface Listener extends Tidings {
  /** The model has thrown, and the rehearsal is over. */
  failed(error: Error): void;
}

/** A hall of modelled phones on a thread of its own, since its sound would keep every clock ping waiting. */
export class Rehearsal {
  readonly #thread: Worker;
  readonly #calls;

  constructor(order: RehearsalOrder, archive: Archive, { failed, ...tidings }: Listener) {
    // Flags such as --input-type, which the program around a simulated room may have, would stop a thread.
    const thread = new Worker(builtScript('server/state/rehearsal-thread.js'), {
      workerData: order,
      execArgv: [],
    });
    this.#thread = thread;
    this.#calls = createBirpc<ThreadSide, ServerSide>(
      { ...tidings, write: writingTo(archive) },
      {
        post: (message) => thread.postMessage(message),
        on: (receive) => thread.on('message', receive),
        timeout: -1,
      },
    );
    thread.on('error', failed).on('exit', () => this.#calls.$close(over()));
  }

  readonly ask: Remote<RehearsalDesk> = async (name, ...given) => {
    if (this.#calls.$closed) throw over();
    const { value, refused } = await this.#calls.ask(name, given);
    if (refused) throw new Refusal(...refused);
    return value as never;
  };

  /** `cause` is the error with which a run that is under way ends. Left out, it has finished. */
  async end(cause?: string): Promise<void> {
    // A thread that has failed is past asking.
    await this.ask('end', cause).catch(() => {});
    await this.#thread.terminate();
  }
}

function over(): Refusal {
  return new Refusal(409, 'The rehearsal has ended.');
}

function writingTo(archive: Archive): ServerSide['write'] {
  const writers = new Map<string, (record: never) => void>();
  let failure: string | undefined;
  const noteFailure = (cause: string) => {
    failure = cause;
  };
  return (kind, id, record) => {
    failure = undefined;
    if (!writers.has(id)) writers.set(id, archive[kind].writer(id, noteFailure));
    writers.get(id)!(record as never);
    return failure;
  };
}
