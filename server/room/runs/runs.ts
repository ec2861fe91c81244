import { EventEmitter } from 'node:events';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../../shared/input-error.ts';
import { LIMITS } from '../../../shared/limits.ts';
import type { RunRecord } from '../../../shared/protocol/recording.ts';
import type { RunRequest } from '../../../shared/protocol/run-settings.ts';
import type { RunListing, RunPhase, RunView } from '../../../shared/protocol/run-view.ts';
import { Refusal } from '../../../shared/refusal.ts';
import { writeFailure } from '../../formats/files/data-folder.ts';
import { tooLarge } from '../../formats/files/decode-text.ts';
import { Store } from '../../formats/files/store.ts';
import { digestOf, storedView } from '../../formats/recordings/read.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { Lobby } from '../nodes/lobby.ts';
import { Run } from './run.ts';

/** The room's runs: one at a time, with the earlier ones in the store. */
export class Runs extends EventEmitter<{ record: [RunRecord]; phase: [RunPhase] }> {
  latest?: Run;
  /** Set while the latest run is going unrecorded. */
  warning?: string;
  readonly #lobby: Lobby;
  readonly #calibrator: Calibrator;
  readonly store: Store<RunListing>;

  constructor(lobby: Lobby, calibrator: Calibrator, dataFolder: string) {
    super();
    this.#lobby = lobby;
    this.#calibrator = calibrator;
    this.store = new Store<RunListing>(dataFolder, {
      folder: 'recordings',
      unknown: (id) => `No recording has the id "${id}". GET /runs lists the runs.`,
      async read(id, path) {
        const { status, algorithm, medium, startedAt, states, valid } = await storedView(id, path);
        return {
          id,
          status,
          algorithm,
          medium,
          startedAt,
          nodes: Object.keys(states).length,
          valid,
        };
      },
      damaged: (id, damage) => ({ id, status: 'interrupted', damage, nodes: 0, valid: false }),
    });
    lobby.on('node', (node) => this.latest?.nodeChanged(node));
    lobby.on('reports', (node, message) => this.latest?.reported(node, message));
    lobby.on('algorithmFault', (node, fault) => this.latest?.algorithmFailed(node, fault));
    lobby.on('connect', (node) =>
      this.latest ? this.latest.brief(node) : node.link?.send('run', null),
    );
  }

  /** Stops the run before, unless this one is refused. */
  start(request: RunRequest): Run {
    const run = new Run(this.#lobby, request);
    this.latest?.stop();
    this.latest = run;
    this.warning = undefined;
    const write = this.store.writer(run.phase.id, (error) => {
      this.warning = `${writeFailure(error)}. The run goes on, but the rest of it is not recorded.`;
      this.#lobby.emit('change');
    });
    run.on('record', write).on('record', (record) => this.emit('record', record));
    run.on('phase', () => this.emit('phase', run.phase));
    this.emit('phase', run.phase);
    void run.execute(this.#calibrator);
    return run;
  }

  /** Stores a recording from elsewhere among the runs, if it reads to its end. Gives its new id. */
  adopt(bytes: AsyncIterable<Uint8Array>, name: string): Promise<string> {
    return this.store.add(async (path) => {
      await pipeline(bytes, upTo(LIMITS.recordingBytes), createWriteStream(path));
      await digestOf(path).catch((error: Error) => {
        throw new InputError(error.message.replace(path, () => name));
      });
    });
  }

  async view(id: string): Promise<RunView> {
    return this.latest?.phase.id === id ? this.latest.view : storedView(id, this.store.pathOf(id));
  }

  live(id: string): Run {
    if (this.latest?.phase.id === id) return this.latest;
    this.store.pathOf(id);
    throw new Refusal(409, 'That run is over. Start a new one.');
  }

  list(): Promise<RunListing[]> {
    return this.store.list(this.latest?.listing);
  }
}

function upTo(mostBytes: number) {
  return async function* (chunks: AsyncIterable<Uint8Array>) {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > mostBytes) throw tooLarge(mostBytes);
      yield chunk;
    }
  };
}
