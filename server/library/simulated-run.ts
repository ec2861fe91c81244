/// <reference lib="esnext.disposable" preserve="true" />

import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import type { Input } from '../../shared/beeping/model/inputs.ts';
import type { HostAction } from '../../shared/beeping/records/run-settings.ts';
import type { RunView } from '../../shared/beeping/records/run-view.ts';
import { refusalAsInputError } from '../../shared/refusal.ts';
import type { Run } from '../../shared/room/runs/run.ts';
import { parse } from './inputs.ts';

const TIMEOUT_MS = 10_000;
/** A node has already chosen its next action, so what is done to it may show a slot later. */
const SLOTS_TO_SHOW = 2;

const waitSchema = z.strictObject({
  timeoutMs: z.union([z.number().min(0), z.literal(Infinity)]).optional(),
});

interface Wait {
  timeoutMs?: number;
}

/**
 * A run that is under way. What you do right after an `await` lands between the same two slots
 * every time.
 * @example const run: SimulatedRun = await room.start({ algorithm: 'room', graph: 'ring:8' });
 */
export interface SimulatedRun extends AsyncDisposable {
  id: string;
  view(): RunView;
  /** Resolves once the run is stable after the last thing done to it, by you or by its schedule. */
  untilStable(wait?: Wait): Promise<RunView>;
  /** Asks now, and again after each slot. */
  until(condition: (view: RunView) => unknown, wait?: Wait): Promise<RunView>;
  crash(name: string): Promise<void>;
  revive(name: string): Promise<void>;
  wake(name: string): Promise<void>;
  /** The node starts again, with this input. */
  setInput(name: string, input: Input): Promise<void>;
  pause(): Promise<void>;
  /** Plays so many slots, and then stays paused. */
  step(slots?: number): Promise<RunView>;
  resume(): Promise<void>;
  /** `await using` calls this for you. */
  stop(): Promise<RunView>;
  /** All that is recorded so far, as JSON Lines. */
  recording(): Promise<string>;
}

export function steer(run: Run, recordingPath: () => string): SimulatedRun {
  let settledFrom = run.lastEventSlot + 1;

  async function act(action: HostAction): Promise<void> {
    refusalAsInputError(() => run.act(action));
    if ('node' in action) settledFrom = Math.max(settledFrom, run.view.slot + SLOTS_TO_SHOW);
  }

  function until(goal: string, holds: (view: RunView) => unknown, wait: Wait = {}) {
    return new Promise<RunView>((resolve, reject) => {
      const { timeoutMs = TIMEOUT_MS } = parse(waitSchema, wait);
      const fail = (when: string) =>
        new Error(`The run did not ${goal} ${when}. ${describe(run.view)}`);
      const timer = setTimeout(
        () => settle(() => reject(fail(`within ${timeoutMs} ms`))),
        Math.min(timeoutMs, 2 ** 31 - 1),
      );
      function settle(outcome: () => void): void {
        clearTimeout(timer);
        run.off('news', look).off('phase', look);
        outcome();
      }
      function look(): void {
        try {
          const { view } = run;
          if (holds(view)) settle(() => resolve(view));
          else if (run.over) throw fail('before it ended');
        } catch (error) {
          settle(() => reject(error));
        }
      }
      run.on('news', look).on('phase', look);
      look();
    });
  }

  return {
    id: run.phase.id,
    view: () => run.view,
    untilStable: (wait) =>
      until(
        'become stable',
        (view) => view.stableAtSlot !== null && view.slot >= settledFrom,
        wait,
      ),
    until: (condition, wait) => until('meet the condition', condition, wait),
    crash: (node) => act({ action: 'crash', node }),
    revive: (node) => act({ action: 'revive', node }),
    wake: (node) => act({ action: 'wake', node }),
    setInput: (node, input) => act({ action: 'input', node, input }),
    pause: () => act({ action: 'pause' }),
    resume: () => act({ action: 'resume' }),
    async step(slots = 1) {
      for (let left = parse(z.int().min(0), slots); left > 0; left--) {
        const before = run.view.slot;
        await act({ action: 'step' });
        await until('play a slot', ({ slot }) => slot > before);
      }
      return run.view;
    },
    async stop() {
      run.stop();
      return run.view;
    },
    [Symbol.asyncDispose]: async () => run.stop(),
    recording: () => readFile(recordingPath(), 'utf8'),
  };
}

function describe({ status, paused, slot, states, conflicts, uncovered, error }: RunView): string {
  const counts = new Map<string, number>();
  for (const state of Object.values(states)) counts.set(state, (counts.get(state) ?? 0) + 1);
  const some = (items: unknown[]) => items.slice(0, 10).join(', ') || 'none';
  return [
    `It is ${paused ? 'paused' : status} at slot ${slot}.`,
    `States: ${some([...counts].map(([state, count]) => `${count} ${state}`))}.`,
    `Conflicts: ${some(conflicts.map((pair) => pair.join('-')))}. Uncovered: ${some(uncovered)}.`,
    ...(error ? [error] : []),
  ].join(' ');
}
