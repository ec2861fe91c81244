import { InputError } from '../../input-error.ts';

/**
 * What a node does next: a kind from `KINDS`, for so many slots.
 * @example const next: Action = listenFor(2);
 */
export interface Action {
  readonly kind: number;
  readonly slots: number;
}

/** From `listenAfter` on, nothing before the last slot of a count is listened to. */
export const KINDS = {
  beep: 0,
  listenFor: 1,
  listenUpTo: 2,
  listenAfter: 3,
  awaitSilence: 4,
  sleepFor: 5,
} as const;

const MOST_SLOTS = 2 ** 28 - 1;

/** A file may yield an object of its own making, such as a long beep that would count as one. */
export function isAction(kind: number, slots: number): boolean {
  if (kind === KINDS.beep) return slots === 1;
  const isKind = Number.isInteger(kind) && kind > KINDS.beep && kind <= KINDS.sleepFor;
  return isKind && Number.isInteger(slots) && slots >= 1 && slots <= MOST_SLOTS;
}

function action(kind: number, slots: number): Action {
  if (isAction(kind, slots)) return { kind, slots };
  throw new InputError(`An action lasts from 1 to ${MOST_SLOTS} whole slots, not ${slots}.`);
}

/**
 * Beeps for one slot. Answers false, or with `sender-detection` whether a neighbour beeped too.
 * @example const collided = yield BEEP;
 */
export const BEEP = action(KINDS.beep, 1);

/**
 * Listens for one slot, and answers whether a neighbour beeped.
 * @example const heard = yield LISTEN;
 */
export const LISTEN = listenFor(1);

/**
 * Listens for all of these slots, and answers whether any held a beep.
 * @example const heard = yield listenFor(3);
 */
export function listenFor(slots: number): Action {
  return action(KINDS.listenFor, slots);
}

/**
 * Like `listenFor`, but ends with the first beep.
 * @example if (yield listenUpTo(20)) node.state = 'inactive';
 */
export function listenUpTo(slots: number): Action {
  return action(KINDS.listenUpTo, slots);
}

/**
 * Ignores the channel for these slots, and then listens for one.
 * @example const heard = yield listenAfter(3);
 */
export function listenAfter(slots: number): Action {
  return action(KINDS.listenAfter, slots + 1);
}

/**
 * Repeats `listenAfter` until it hears nothing, which spares the simulator a resumption each time.
 * @example yield awaitSilence(3);
 */
export function awaitSilence(slots: number): Action {
  return action(KINDS.awaitSilence, slots + 1);
}

/**
 * Hears nothing for these slots, and spends no energy on them. Answers false.
 * @example yield sleepFor(10);
 */
export function sleepFor(slots: number): Action {
  return action(KINDS.sleepFor, slots);
}
