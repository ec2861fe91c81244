import { expect } from 'vitest';
import { beeproom, scratchFile } from './cli.ts';
import { membersOf } from './room.ts';

export const STABLE = { valid: true, complete: true, stableAtSlot: expect.any(Number) };

/** A failed match shows only the fields that it names, and the cause lies in these others. */
function circumstancesOf({ algorithm, status, error, held, slot, states, channel }) {
  return JSON.stringify({ algorithm, status, error, held, slot, states, channel });
}

/** Waits for a stable MIS in a view that also matches `wanted`, and returns that very view. */
export async function elected(run, wanted = {}) {
  let view;
  try {
    await expect
      .poll(async () => (view = await run.view()))
      .toMatchObject({ ...STABLE, ...wanted });
  } catch (cause) {
    throw new Error(`The run did not elect: ${circumstancesOf(view)}`, { cause });
  }
  return view;
}

interface OneShot {
  /** The members of each MIS of the graph, joined by commas. */
  everyMis: string[];
  /** How many it needs on a perfect channel. */
  slots: number;
  replayFlags?: string[];
}

/**
 * For an algorithm that is not self-stabilizing. A pause of the machine can cost it a slot, after which
 * it owes no MIS. But whatever happened, each node must have acted on exactly what it heard.
 */
export async function expectTrueToChannel(run, { everyMis, slots, replayFlags = [] }: OneShot) {
  const lostSlots = ({ channel }) => channel.skipped + channel.deaf > 0;
  const isDecided = (view) => view.stableAtSlot !== null || (lostSlots(view) && view.slot > slots);
  await expect.poll(run.view).toSatisfy(isDecided);
  expect(await run.view()).toMatchObject({ status: 'running' });
  const view = await run.stop();

  const recording = scratchFile('run.jsonl', await run.recording());
  const { code, stdout } = await beeproom('replay', recording, '--twin', '--json', ...replayFlags);
  const { matches, twin } = JSON.parse(stdout);
  expect({ code, matches }).toEqual({ code: 0, matches: true });
  expect(twin.departure?.cause).not.toBe('unexplained');
  if (lostSlots(view) && twin.departure) return;
  expect(view, circumstancesOf(view)).toMatchObject({ ...STABLE, conflicts: [] });
  expect(everyMis).toContain(membersOf(view).join());
}
