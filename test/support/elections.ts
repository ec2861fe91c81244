import { expect } from 'vitest';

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

/**
 * For an algorithm that is not self-stabilizing, and may never get over a lost slot. A pause of the machine
 * can cost one. So the run is started again if it has no MIS after `withinSlots`, the number that it needs
 * on a perfect channel, and its nodes have reported such a loss. Any other failure stands.
 */
export async function electedDespitePauses(room, settings, withinSlots: number) {
  let run = await room.start(settings);
  async function viewOrStartAgain() {
    const view = await run.view();
    const lostSlots = view.channel.skipped + view.channel.deaf;
    if (!view.valid && view.slot > withinSlots && lostSlots > 0) run = await room.start(settings);
    return view;
  }
  const view = await elected({ view: viewOrStartAgain });
  return { run, view };
}
