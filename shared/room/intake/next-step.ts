import { clamp } from '../../numbers.ts';
import { LINK_TROUBLES } from '../../protocol/link-trouble.ts';
import type { Device } from '../devices/device.ts';
import type { DeviceFacts, Status } from './status.ts';

/** Each brings up to eight anchors, so more would make one call last over half a minute. */
const MOST_CALLED_AT_ONCE = 8;
/** So many players stay out of a call, for the others to be measured by. A lone one was compared with nobody. */
const ANCHORS = { least: 2, enough: 3 };
/** An owner needs this long to read the advice and act. In case calls do not help, each wait is twice the last. */
const CALL_AGAIN_MS = { first: 8000, most: 128_000 };
/** The audience sees a stable run for so long before it is held, and for so long between two holds. */
const BEFORE_A_HOLD = { stableSlots: 8, sinceLastMs: 30_000 };

/** Why a device should be measured, whatever its status. The host gives the first two. */
export type Errand = 'invited' | 'moved' | 'in-doubt';

/** What keeps a measured device out for now. Its namesake has left, and may still be sounding. */
export type Obstacle = 'namesake' | 'slot-too-short' | 'sound-too-narrow';

/** A device, as the next step depends on it. */
export interface Standing extends DeviceFacts {
  device: Device;
  status: Status;
  /** Since its last call, or since the run first saw it. */
  waitedMs: number;
  errand?: Errand;
  obstacle?: Obstacle;
}

export interface RunFacts {
  /** A run is `held` for a roll call or another sound, and `resuming` until every phone knows that it goes on. */
  activity: 'playing' | 'calling' | 'held' | 'resuming';
  paused: boolean;
  /** The length of the slots is about to change. */
  changingPace: boolean;
  beepTooShort: boolean;
  sinceHoldMs: number;
  stableSlots: number;
  hasBeenStable: boolean;
  linksOutdated: boolean;
}

export interface Step {
  do: 'drop' | 'let-in' | 'relink' | 'call' | 'call-roll' | 'widen';
  devices: Device[];
  why: string;
}

function step(what: Step['do'], standings: readonly Standing[], why: string): Step {
  return { do: what, devices: standings.map(({ device }) => device), why };
}

/** What a run should do next about its devices. Undefined if nothing. */
export function nextStep(all: readonly Standing[], run: RunFacts): Step | undefined {
  const unfit = all.filter(({ place, status }) => place === 'playing' && status.is === 'left-out');
  if (unfit.length > 0) return step('drop', unfit, 'they can no longer play');
  if (run.activity === 'held') return undefined;

  const waiting = all.filter((one) => one.status.is === 'measured' && one.contact === 'in-touch');
  const entering = waiting.filter(({ obstacle }) => !obstacle);
  if (entering.length > 0) return step('let-in', entering, 'they are measured');
  if (run.linksOutdated) return step('relink', [], 'a device has gone, moved or been measured');
  if (run.activity !== 'playing') return undefined;

  const players = all.filter(({ place }) => place === 'playing');
  // A call leaves the run playing, so only the first election is kept free of them.
  const mayDisturb = !run.paused && (players.length === 0 || run.hasBeenStable);
  const callable = all.filter(isCallable);
  const queue = callable.filter(
    ({ status, errand }) =>
      needsMeasuring(status) &&
      (mayDisturb || (errand === 'invited' && status.is === 'unmeasured')),
  );
  const due = [
    ...new Set([
      ...callable.filter(({ errand }) => errand === 'moved'),
      ...queue,
      // A chirp that was only lost in the roll call's echo keeps a phone out, while one in doubt plays on.
      ...callable.filter(({ status }) => isFaint(status) && mayDisturb),
      ...callable.filter(({ errand }) => errand === 'in-doubt' && !run.paused),
    ]),
  ].slice(0, MOST_CALLED_AT_ONCE);
  const anchors = players.filter((player) => !due.includes(player));
  if (due.length > 0 && anchors.length >= clamp(players.length, ANCHORS.least, ANCHORS.enough)) {
    return run.changingPace ? undefined : step('call', due, due.map(whyCalled).join(', '));
  }

  // It would not learn of a hold, and would beep on through the roll call.
  if (players.some(({ contact }) => contact === 'stalled')) return undefined;
  if (due.length > 0) return step('call-roll', due, 'too few players are left to measure them by');

  const cramped = waiting.filter(({ obstacle }) => obstacle === 'sound-too-narrow');
  const isCalm =
    run.stableSlots >= BEFORE_A_HOLD.stableSlots && run.sinceHoldMs >= BEFORE_A_HOLD.sinceLastMs;
  const mayHold =
    cramped.some(({ errand }) => errand === 'invited') ||
    (!run.paused && (players.length === 0 || isCalm));
  if (!mayHold) return undefined;
  if (run.beepTooShort) return step('widen', cramped, 'the beep is too short');
  return cramped.length > 0 ? step('widen', cramped, 'the lanes have run out') : undefined;
}

function needsMeasuring(status: Status): boolean {
  return status.is === 'left-out' ? status.reason === 'not-measured' : status.is === 'unmeasured';
}

function isFaint(status: Status): boolean {
  return status.is === 'left-out' && status.reason in LINK_TROUBLES;
}

function isCallable({ status, contact, ready, calls, waitedMs, errand }: Standing): boolean {
  // One that was found faint has had a call already, in the roll call.
  const tries = calls + (isFaint(status) && !errand ? 1 : 0);
  const waitMs = Math.min(CALL_AGAIN_MS.first * 2 ** (tries - 1), CALL_AGAIN_MS.most);
  return contact === 'in-touch' && ready && (tries === 0 || waitedMs >= waitMs);
}

function whyCalled({ errand, status }: Standing): string {
  return errand ?? (status.is === 'left-out' ? status.reason : status.is);
}
