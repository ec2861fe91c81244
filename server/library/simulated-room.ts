import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../shared/input-error.ts';
import { LIMITS } from '../../shared/limits.ts';
import { type RunRequest, runRequestSchema } from '../../shared/protocol/run-settings.ts';
import type { RunView } from '../../shared/protocol/run-view.ts';
import { parseOrExplain } from '../formats/settings/mistakes.ts';
import { type Links, serve } from '../http/serve.ts';
import type { Runs } from '../room/runs/runs.ts';
import { Refusal } from '../runtime/refusal.ts';

const optionsSchema = z.object({ bots: z.int().min(0).max(LIMITS.nodes).default(0) });
const requestSchema = runRequestSchema.required({ slots: true });

/**
 * A running server whose nodes beep over the simulated medium.
 * @example const { valid } = await room.run({ algorithm: 'room', graph: 'ring:8', slots: 200 });
 */
export interface SimulatedRoom extends Links {
  /** Runs so many slots on the simulated medium, as fast as the nodes answer. Calls take turns. */
  run(
    request: Omit<z.input<typeof runRequestSchema>, 'medium'> & { slots: number },
  ): Promise<RunView>;
  close(): Promise<void>;
}

/**
 * A room for tests: on a free loopback port, over HTTP, and leaving no files behind.
 * @example const room = await startSimulatedRoom({ bots: 8 });
 */
export async function startSimulatedRoom(options: { bots?: number } = {}): Promise<SimulatedRoom> {
  const { bots } = parse(optionsSchema, options);
  const dataFolder = await mkdtemp(join(tmpdir(), 'beeproom-'));
  const { links, state, close } = await serve({
    port: 0,
    host: '127.0.0.1',
    tls: 'off',
    dataFolder,
    bots,
  });
  let turn: Promise<unknown> = Promise.resolve();
  let closed = false;
  return {
    ...links,
    async run(request) {
      const parsed = parse(requestSchema, { slotMs: 1, ...request, medium: 'simulated' });
      const result = turn.then(() => {
        if (closed) throw new InputError('The room is closed. Await each run before you close it.');
        return runToEnd(state.runs, parsed);
      });
      turn = result.catch(() => {});
      return result;
    },
    async close() {
      closed = true;
      await close();
      await rm(dataFolder, { recursive: true, force: true });
    },
  };
}

async function runToEnd(runs: Runs, request: RunRequest): Promise<RunView> {
  try {
    const run = runs.start(request);
    while (!run.over) await new Promise<void>((resolve) => run.once('phase', resolve));
    return run.view;
  } catch (error) {
    throw error instanceof Refusal ? new InputError(error.message) : error;
  }
}

function parse<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = parseOrExplain(schema, value);
  if ('data' in parsed) return parsed.data;
  const causes = parsed.mistakes.map(({ field, message }) => `${field.join('.')}: ${message}`);
  throw new InputError(causes.join(' '));
}
