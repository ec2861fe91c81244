/// <reference lib="esnext.disposable" preserve="true" />
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { edgesOf } from '../../shared/beeping/graph/graph.ts';
import { runRequestSchema } from '../../shared/beeping/records/run-settings.ts';
import type { RunView } from '../../shared/beeping/records/run-view.ts';
import { InputError } from '../../shared/input-error.ts';
import { LIMITS } from '../../shared/limits.ts';
import { refusalAsInputError } from '../../shared/refusal.ts';
import { ROOM_SIZED } from '../../shared/room/runs/chosen-graph.ts';
import type { LoadedAlgorithm } from '../formats/algorithms/load.ts';
import type { Links } from '../http/links.ts';
import {
  type AlgorithmChoice,
  type Choices,
  chosenAlgorithm,
  chosenGraph,
  chosenInputs,
  optionsOf,
  parse,
} from './inputs.ts';
import { type SimulatedRun, steer } from './simulated-run.ts';

const optionsSchema = z.strictObject({
  bots: z.int().min(0).max(LIMITS.nodes).default(0),
  algorithms: z.array(z.string()).default([]),
});
const boundedSchema = runRequestSchema.required({ slots: true });

type Request<Choice extends AlgorithmChoice> = Choices<Choice> &
  Omit<z.input<typeof runRequestSchema>, 'medium' | keyof Choices<Choice>>;

/**
 * A running server whose nodes beep over the simulated medium.
 * @example const { valid } = await room.run({ algorithm: 'room', graph: 'ring:8', slots: 200 });
 */
export interface SimulatedRoom extends Links, AsyncDisposable {
  /** Runs so many slots, as fast as the nodes answer. Calls take turns. */
  run<const Choice extends AlgorithmChoice>(
    request: Request<Choice> & { slots: number },
  ): Promise<RunView>;
  /** Starts a run to steer. It goes on until it is stopped, or the next one starts. */
  start<const Choice extends AlgorithmChoice>(request: Request<Choice>): Promise<SimulatedRun>;
  /** `await using` calls this for you. */
  close(): Promise<void>;
}

/**
 * A room for tests: on a free loopback port, over HTTP, and leaving no files behind.
 * @example const room = await startSimulatedRoom({ bots: 8 });
 */
export async function startSimulatedRoom(
  options: { bots?: number; algorithms?: string[] } = {},
): Promise<SimulatedRoom> {
  const { bots, algorithms: algorithmFiles } = parse(optionsSchema, options);
  // Loaded here, so that a program that only simulates starts without the web server.
  const { serveOneRoom } = await import('../http/serve.ts');
  const dataFolder = await mkdtemp(join(tmpdir(), 'beeproom-'));
  const removeFolder = () => rm(dataFolder, { recursive: true, force: true });
  const where = { port: 0, host: '127.0.0.1', tls: 'off', dataFolder } as const;
  const server = await serveOneRoom({ ...where, bots, algorithmFiles }).catch((error) =>
    removeFolder().then(() => Promise.reject(error)),
  );
  const { algorithms } = server.site;
  const { liveRoom, archive } = server.room;
  let turn: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  function begin(
    request: Request<AlgorithmChoice>,
    schema: typeof runRequestSchema | typeof boundedSchema,
  ) {
    if (closing) throw new InputError('The room is closed. Await each run before you close it.');
    const { algorithm: choice, graph, radius, format, columns, ...rules } = optionsOf(request);
    const known = algorithms.all.find(({ name }) => name === choice);
    const algorithm = known ?? (chosenAlgorithm(choice) as LoadedAlgorithm);
    const chosen =
      graph === undefined || ROOM_SIZED.includes(graph as string)
        ? (graph as string)
        : chosenGraph(request);
    const parsed = parse(schema.extend({ medium: z.literal('simulated') }), {
      slotMs: 1,
      medium: 'simulated',
      ...rules,
      algorithm: algorithm.name,
      input: chosenInputs(request),
      graph: typeof chosen === 'object' ? { names: chosen.names, edges: edgesOf(chosen) } : chosen,
    });
    if (!known) algorithms.add(algorithm);
    return refusalAsInputError(() => liveRoom.startRun(parsed));
  }

  function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = turn.then(work);
    turn = result.catch(() => {});
    return result;
  }

  function close(): Promise<void> {
    closing ??= server.close().then(removeFolder);
    return closing;
  }

  return {
    ...server.links(),
    run: (request) =>
      inTurn(async () => {
        const run = begin(request as Request<AlgorithmChoice>, boundedSchema);
        while (!run.over) await new Promise((resolve) => run.once('phase', resolve));
        return run.view;
      }),
    start: (request) =>
      inTurn(async () => {
        const run = begin(request as Request<AlgorithmChoice>, runRequestSchema);
        return steer(run, () => archive.runs.pathOf(run.phase.id));
      }),
    close,
    [Symbol.asyncDispose]: close,
  };
}
