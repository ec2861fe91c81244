import { later, type ServerTimeMs } from '../../clock/time.ts';
import { lastOf } from '../../lists.ts';
import { clamp } from '../../numbers.ts';
import type { Sound } from '../beep/profile.ts';
import { MARGINS_MS } from '../chirps/arrival.ts';
import { CHIRPS, LONGEST_CHIRP_MS } from '../chirps/probes.ts';
import { DUPLEX_CHECK_S } from './duplex.ts';

/**
 * Who calls when. A call is one chirp. Plain JSON, for the server to send to every node.
 */
export interface RollCallPlan extends Sound {
  startMs: ServerTimeMs;
  /** When the last recording ends. Reports follow within about a second. */
  endMs: ServerTimeMs;
  /**
   * These chirp together at the start. Every node times that, and so learns how its round trip splits
   * into input and output. A small room has none, and longer turns instead.
   */
  beacons: number[];
  /** For each call: who makes it, and when it is to be in the air, from the start. */
  callers: number[];
  timesMs: number[];
  /** How early or late the beacons may be, or without beacons any call. */
  slackMs: number;
  /** From the start, when all check that they can hear while they play. */
  duplexCheckMs: number;
  /**
   * Set in a short call, which is made between the beeps of a run. Of those who listen, only these
   * are measured, and only these check their round trip and whether they can hear while they play.
   */
  only?: { measured: number[]; checking: number[] };
}

export interface RollCallRequest extends Sound {
  /** Of each node, from its self-test. */
  roundTripsMs: readonly number[];
  /** Far enough ahead for every node to get the plan half a second before. */
  startMs: ServerTimeMs;
}

/**
 * A call is looked for this long before and after it is due. It is early if caller and listener went
 * by different beacons, and late by up to twice its flight.
 */
export const SEARCH_MS = { early: 50, late: 110 };

/**
 * In a longer turn more of the echo fades, and in one under `shortestMs` the faint phones are lost.
 * The calls of a small hall are spread over about `allMs`.
 */
const TURNS = { shortestMs: 80, longestMs: 160, allMs: 3600 };

/** A small room has time to call everyone twice, which outlasts a cough or a dropout. */
const SMALL_ROOM_NODES = 8;

/** One of them should be near and loud enough for every listener. */
const BEACONS = { least: 3, oneIn: 16 };

/** As if they made the call before the first. */
export const BEACON_SHAPE = CHIRPS.length - 1;

/** Time for a slow phone to get its recording, and find the beacons in it. */
const FINDS_BEACONS_MS = 80;

/** A call is handed over at least this long before its output may need it. */
export const HAND_OVER_MS = 50;

/** Neither input nor output is taken to be under a tenth of a round trip, or to be quite steady. */
export function slackMsOf(roundTripMs: number): number {
  return Math.round(0.4 * roundTripMs + 30);
}

/** A latency that was measured may be off by this much. It is the input that moves during a run. */
export const MEASURED_SLACK_MS = { output: 15, input: 40 };

export function planRollCall(request: RollCallRequest): RollCallPlan {
  const { roundTripsMs } = request;
  const isSmall = roundTripsMs.length <= SMALL_ROOM_NODES;
  return planOf(isSmall ? inLongTurns(roundTripsMs) : afterBeacons(roundTripsMs), request);
}

export interface ShortCallRequest
  extends RollCallRequest,
    Required<Pick<RollCallPlan, 'callers' | 'only'>> {
  /** The first moment from this one on at which a call would meet no beep. */
  nextQuietMs(fromMs: ServerTimeMs): ServerTimeMs;
  /** The first moment from this one on at which a slot's beeps have just ended. */
  nextEndOfBeepsMs(fromMs: ServerTimeMs): ServerTimeMs;
}

/** The newcomers' chirps come first, in a plan of their own. Nobody is measured until anchors answer. */
export function areNewcomersChirps(only: RollCallPlan['only']): boolean {
  return only?.measured.length === 0;
}

export function planShortCall({
  callers,
  only,
  nextQuietMs,
  nextEndOfBeepsMs,
  ...request
}: ShortCallRequest): RollCallPlan {
  const { roundTripsMs } = request;
  // By the answers every latency is known, so each comes on time and is looked for in a short span.
  const areChirps = areNewcomersChirps(only);
  const unknown = {
    output: slackMsOf(Math.max(...callers.map((caller) => roundTripsMs[caller]!))),
    input: slackMsOf(Math.max(...roundTripsMs)),
  };
  const slack = areChirps ? unknown : MEASURED_SLACK_MS;
  const searchMs = SEARCH_MS.early + SEARCH_MS.late + 2 * (slack.output + slack.input);
  // A loud chirp leaks into the filters of the other shapes, so it must be over before the wide search
  // for the next newcomer's chirp begins.
  const chirpTurnMs = TURNS.longestMs + SEARCH_MS.early + slack.output + MEASURED_SLACK_MS.input;
  const turnMs = areChirps ? chirpTurnMs : TURNS.shortestMs;

  const startMs = nextQuietMs(request.startMs);
  const timesMs = [0];
  while (timesMs.length < callers.length) {
    const sameShapeMs = timesMs[timesMs.length - CHIRPS.length] ?? -Infinity;
    const earliestMs = Math.max(lastOf(timesMs)! + turnMs, sameShapeMs + searchMs);
    timesMs.push(Math.round(nextQuietMs(later(startMs, earliestMs)) - startMs));
  }
  const calls = { beacons: [], callers, timesMs, slackMs: slack.output };
  const plan = { ...planOf(calls, { ...request, startMs }), only };
  if (only.checking.length === 0) return plan;

  // The check is long and loud, so it needs all the quiet between two slots.
  const duplexCheckMs = Math.round(nextEndOfBeepsMs(later(startMs, plan.duplexCheckMs)) - startMs);
  return { ...plan, duplexCheckMs, endMs: later(plan.endMs, duplexCheckMs - plan.duplexCheckMs) };
}

type Calls = Pick<RollCallPlan, 'beacons' | 'callers' | 'timesMs' | 'slackMs'>;

function planOf(calls: Calls, request: RollCallRequest): RollCallPlan {
  const { roundTripsMs, profile, volume, startMs } = request;
  const slowestMs = Math.max(...roundTripsMs);
  const lateMs = calls.beacons.length > 0 ? 0 : 2 * calls.slackMs;
  const duplexCheckMs = lastOf(calls.timesMs)! + lateMs + SEARCH_MS.late + LONGEST_CHIRP_MS;
  const lengthMs = duplexCheckMs + 1000 * DUPLEX_CHECK_S + slowestMs / 2 + slackMsOf(slowestMs);
  return { profile, volume, startMs, ...calls, duplexCheckMs, endMs: later(startMs, lengthMs) };
}

/** The turns have room for any latency. So this also suits nodes of which few hear each other. */
function inLongTurns(roundTripsMs: readonly number[]): Calls {
  const slackMs = slackMsOf(Math.max(...roundTripsMs));
  // A search spans four slacks, and must not reach the next call of the same shape.
  const turnMs = TURNS.longestMs + slackMs;
  // The second round runs backwards, so that no call is twice in the echo of the same one.
  const first = [...roundTripsMs.keys()];
  const callers = [...first, ...first.slice(0, -1).reverse(), ...first.slice(-1)];
  return { beacons: [], callers, timesMs: callers.map((_, call) => call * turnMs), slackMs };
}

/** The quickest nodes are the beacons, since their sound cannot be far off. They are also the first to be ready to call. */
function afterBeacons(roundTripsMs: readonly number[]): Calls {
  const count = roundTripsMs.length;
  const quickest = [...roundTripsMs.keys()].sort((a, b) => roundTripsMs[a]! - roundTripsMs[b]!);
  const beacons = quickest.slice(0, Math.max(BEACONS.least, Math.ceil(count / BEACONS.oneIn)));
  const slackMs = slackMsOf(roundTripsMs[lastOf(beacons)!]!);
  const turnMs = Math.round(clamp(TURNS.allMs / count, TURNS.shortestMs, TURNS.longestMs));
  const timesMs: number[] = [];
  for (const node of quickest) {
    timesMs.push(
      Math.max(readyMsOf(roundTripsMs[node]!, slackMs), (lastOf(timesMs) ?? 0) + turnMs),
    );
  }
  return { beacons, callers: quickest, timesMs, slackMs };
}

/** How long after the beacons a node can call, having timed them. */
function readyMsOf(roundTripMs: number, beaconSlackMs: number): number {
  const inputMs = roundTripMs / 2 + slackMsOf(roundTripMs);
  const recordedMs = beaconSlackMs + inputMs + SEARCH_MS.late + MARGINS_MS.after;
  return Math.round(recordedMs + FINDS_BEACONS_MS + HAND_OVER_MS + roundTripMs);
}
