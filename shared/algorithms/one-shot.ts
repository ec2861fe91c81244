import { BEEP, LISTEN, listenFor } from '../model/action.ts';
import type { NodeContext, Slots } from '../model/algorithm.ts';

/** Waits for a slot whose number is a multiple of `stepSlots`. */
export function* awaitStep(node: NodeContext, stepSlots: number): Slots {
  const into = node.slot % stepSlots;
  if (into > 0) yield listenFor(stepSlots - into);
}

/** The last slot of a step: a winner joins, and whoever hears it retires. True once decided. */
export function* announce(node: NodeContext, won: boolean): Slots<boolean> {
  const heard = yield won ? BEEP : LISTEN;
  if (won) node.state = 'mis';
  else if (heard) node.state = 'inactive';
  return won || heard;
}

export const ONE_SHOT_STATES = {
  inactive: 'A neighbour announced that it won, so your phone is done.',
  mis: 'Your phone won and announced it. It is done, and stays silent.',
};
