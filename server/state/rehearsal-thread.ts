import { parentPort, workerData } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { findAmong } from '../../shared/beeping/algorithms/registry.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import { InputError } from '../../shared/input-error.ts';
import type { SensingRecord } from '../../shared/protocol/study-record.ts';
import type { Seed } from '../../shared/random.ts';
import { Refusal } from '../../shared/refusal.ts';
import { newEntry } from '../formats/files/store.ts';
import type { HallDescription } from '../hall/hall.ts';
import { version } from '../runtime/version.ts';
import { type Desk, deskOf, follow, type Tidings } from './desk.ts';
import { type PackedAlgorithms, unpacked } from './packed-algorithms.ts';
import { RehearsedHall } from './rehearsed-hall.ts';

export interface RehearsalOrder {
  description: HallDescription;
  seed: Seed;
  algorithms: PackedAlgorithms;
}

/** What the server does for the thread. */
export interface ServerSide extends Tidings {
  /** Gives the cause, if the record cannot be written. */
  write(
    kind: 'runs' | 'studies',
    id: string,
    record: RunRecord | SensingRecord,
  ): string | undefined;
}

/** An error loses its class on the way out of a thread. */
export type Answer = { value?: unknown; refused?: ConstructorParameters<typeof Refusal> };

const order = workerData as RehearsalOrder;
let algorithms = unpacked(order.algorithms);

function writerOf(kind: 'runs' | 'studies') {
  return (id: string, onFailure: (cause: string) => void) =>
    async (record: RunRecord | SensingRecord) => {
      const cause = await server.write(kind, id, record);
      if (cause) onFailure(cause);
    };
}

const hall = new RehearsedHall(order.description, {
  seed: order.seed,
  product: version,
  store: { newEntry, runWriter: writerOf('runs'), studyWriter: writerOf('studies') },
  algorithms: {
    get all() {
      return algorithms.all;
    },
    get own() {
      return algorithms.own;
    },
    find: (name) => findAmong(algorithms.all, name),
  },
});

const desk = {
  ...deskOf(hall.room),
  facts: async () => ({ ...(await hall.room.facts()), rehearsal: hall.view }),
  sendLatecomer: () => hall.sendLatecomer(),
  causeMishap: () => hall.causeMishap(),
  end: (cause?: string) => hall.end(cause),
  adopt(packed: PackedAlgorithms) {
    algorithms = unpacked(packed);
    hall.room.lobby.offerAlgorithms();
  },
} satisfies Desk & Record<string, unknown>;

export type RehearsalDesk = typeof desk;

const threadSide = {
  async ask(name: keyof RehearsalDesk, given: unknown[]): Promise<Answer> {
    try {
      return { value: await Reflect.apply(desk[name], undefined, given) };
    } catch (error) {
      if (error instanceof Refusal)
        return { refused: [error.status, error.message, error.mistake] };
      if (error instanceof InputError) return { refused: [400, error.message, error.mistake] };
      throw error;
    }
  },
};

export type ThreadSide = typeof threadSide;

const server = createBirpc<ServerSide, ThreadSide>(threadSide, {
  post: (message) => parentPort!.postMessage(message),
  on: (receive) => parentPort!.on('message', receive),
  eventNames: ['change', 'news', 'phase'],
  timeout: -1,
});
follow(hall.room, server);
