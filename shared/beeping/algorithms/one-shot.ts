import { BEEP, LISTEN, listenFor } from '../model/action.ts';
import type { NodeContext, Slots } from '../model/algorithm.ts';

/** Waits for a slot whose number is a multiple of `stepSlots`. */
export function* awaitStep(node: NodeContext, stepSlots: number): Slots {
  node.step = 'bid';
  const into = node.slot % stepSlots;
  if (into > 0) yield listenFor(stepSlots - into);
}

/** The last slot of a step: a winner joins, and whoever hears it retires. True once decided. */
export function* announce(node: NodeContext, won: boolean): Slots<boolean> {
  node.step = 'announce';
  const heard = yield won ? BEEP : LISTEN;
  if (won) node.state = 'mis';
  else if (heard) node.state = 'inactive';
  node.step = won || heard ? 'done' : 'bid';
  return won || heard;
}

/** These follow an algorithm's own step `bid`. */
export const ONE_SHOT_STEPS = {
  announce: 'A winner beeps, and whoever hears it retires',
  done: 'Halt: in the MIS, or next to it',
};

export const ONE_SHOT_STATES = {
  inactive: 'A neighbour announced that it won, so your phone is done.',
  mis: 'Your phone won and announced it. It is done, and stays silent.',
};
