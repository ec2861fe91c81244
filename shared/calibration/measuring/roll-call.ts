import { z } from 'zod';
import { beepPeak } from '../../acoustics/beep.ts';
import { decibelsSchema, levelOf, SILENCE_DB } from '../../acoustics/decibels.ts';
import { type AudioDevice, approach } from '../../acoustics/device.ts';
import type { Sound } from '../../acoustics/profile.ts';
import { type AudioTimeS, later, type ServerTimeMs } from '../../clock/time.ts';
import { LIMITS } from '../../limits.ts';
import { tenths } from '../../numbers.ts';
import { randomStream, shuffled } from '../../random.ts';
import { median } from '../../statistics.ts';
import { type Arrival, findArrival, templateOf } from '../signals/arrival.ts';
import { bandSpectra } from '../signals/matched-filter.ts';
import { STRIPS, SWEEP_S, stripsOf, sweeps } from '../signals/probes.ts';
import { MAX_ROUND_TRIP_MS } from './bounds.ts';
import { checkDuplex, DUPLEX_CHECK_S } from './duplex.ts';
import type { PassedSelfTest } from './self-test.ts';

/** A turn is searched from this long before its start: the clocks agree only so well. */
const EARLY_MS = 100;

/** The longest delay that is looked for: one device's output, the air, and another's input. */
const MAX_DELAY_MS = 700;

/**
 * Sweeps of one lane may overlap in the air, since the filter pulls them apart again. Only the
 * ranges of delay must not.
 */
export const TURN_MS = EARLY_MS + MAX_DELAY_MS;
const RECORDING_S = TURN_MS / 1000 + SWEEP_S + 0.1;

/** Lanes double until the turns are this few. Fewer lanes measure better, and take longer. */
const PREFERRED_TURNS = 10;
const MIN_LANES = 4;

/** A small room has time to call everyone several times, which outlasts a cough or a dropout. */
const SMALL_ROOM = { nodes: 8, rounds: 3 };

/** Plain JSON, for the server to send to every node. */
export interface RollCallPlan extends Omit<RollCallRequest, 'seed'> {
  /** When the last recording ends. Reports follow within about a second. */
  endMs: ServerTimeMs;
  lanes: number;
  /** For each turn, the node that calls on each lane. */
  turns: number[][];
}

const arrivalSchema = z.object({
  /** From the caller's scheduled start to the listener's input. */
  delayMs: z.number().min(-EARLY_MS).max(MAX_DELAY_MS),
  /** Level at the listener's input, over level at the caller's output. */
  gainDb: decibelsSchema,
});

export const rollCallReportSchema = z.object({
  /** By caller, the listener included. Null for one that was not heard. */
  arrivals: z.array(arrivalSchema.nullable()).max(LIMITS.nodes),
  /** The gain below which a beep would be lost in this listener's noise. */
  floorDb: decibelsSchema,
  /** The same, while the listener plays a beep itself. */
  floorWhilePlayingDb: decibelsSchema.optional(),
  /** How far its microphone's gain falls under that beep. */
  gainDropDb: decibelsSchema.optional(),
});
export type RollCallReport = z.infer<typeof rollCallReportSchema>;

export interface RollCallRequest extends Sound {
  nodeCount: number;
  /** Far enough ahead for every node to get the plan half a second before. */
  startMs: ServerTimeMs;
  seed: string | number;
}

function roundsFor(nodeCount: number): number {
  return nodeCount <= SMALL_ROOM.nodes ? SMALL_ROOM.rounds : 1;
}

export function planRollCall({ seed, ...request }: RollCallRequest): RollCallPlan {
  const { nodeCount, startMs } = request;
  let lanes = MIN_LANES;
  while (lanes < STRIPS && nodeCount > lanes * PREFERRED_TURNS) lanes *= 2;
  const random = randomStream(seed, 'roll-call');
  const turns: number[][] = [];
  for (let round = 0; round < roundsFor(nodeCount); round++) {
    const order = shuffled([...Array(nodeCount).keys()], random);
    for (let at = 0; at < nodeCount; at += lanes) turns.push(order.slice(at, at + lanes));
  }
  const lengthMs = turns.length * TURN_MS + 1000 * DUPLEX_CHECK_S + MAX_ROUND_TRIP_MS / 2;
  return { ...request, lanes, turns, endMs: later(startMs, lengthMs) };
}

/** One node's share of a roll call. */
export interface RollCallTask {
  plan: RollCallPlan;
  index: number;
  selfTest: PassedSelfTest;
  /** Gets a few reports on the way, of the turns so far, from which the map can begin to form. */
  onProgress?(report: RollCallReport, turns: number): void;
}

const INTERIM_REPORTS = 3;

/**
 * Calls in the node's turn, listens to every turn, and at the end checks that it can hear while it
 * plays. A node that got the plan too late to call has no report: with one, it would be taken for a
 * node whose speaker is muted.
 */
export async function answerRollCall(
  device: AudioDevice,
  toAudio: (time: ServerTimeMs) => AudioTimeS,
  { plan, index, selfTest, onProgress }: RollCallTask,
): Promise<RollCallReport | undefined> {
  const { profile, lanes, turns } = plan;
  const { sampleRate } = device;
  const stripsIn = (samples: Float32Array) =>
    bandSpectra(samples, sampleRate, stripsOf(profile), RECORDING_S);
  const onLane = <Strip>(lane: number, strips: Strip[]) =>
    strips.filter((_, strip) => strip % lanes === lane);
  const turnStartS = (turn: number) => toAudio(later(plan.startMs, turn * TURN_MS));

  const ownPeak = beepPeak(Math.min(plan.volume, selfTest.maxVolume ?? 1));
  let called = false;
  const recordings = turns.map(async (callers, turn) => {
    await approach(device, () => turnStartS(turn));
    if (callers.includes(index)) {
      const call = sweeps(profile, sampleRate, ownPeak, callers.indexOf(index), lanes);
      if (device.play(call, turnStartS(turn))) called = true;
    }
    return device.record(later(turnStartS(turn), -EARLY_MS / 1000), RECORDING_S);
  });
  const checkS = () => later(turnStartS(turns.length), -selfTest.roundTripMs / 2000);
  const check = approach(device, checkS).then(() =>
    checkDuplex(device, plan, selfTest, checkS(), index),
  );

  // The sweeps of every lane at once, each as loud as in a call.
  const everyLane = sweeps(profile, sampleRate, beepPeak(plan.volume) * lanes, 0, 1);
  const [forwards, backwards] = [stripsIn(everyLane), stripsIn(everyLane.slice().reverse())];
  const templates = Array.from({ length: lanes }, (_, lane) =>
    templateOf(onLane(lane, forwards), onLane(lane, backwards)),
  );
  const heard = Array.from({ length: plan.nodeCount }, (): Arrival[] => []);
  const backgrounds: number[] = [];
  const repeated = roundsFor(plan.nodeCount) > 1;
  for (const [turn, callers] of turns.entries()) {
    if (!repeated && turn > 0 && turn % Math.ceil(turns.length / (INTERIM_REPORTS + 1)) === 0) {
      onProgress?.(reportOf(heard, index, backgrounds, repeated), turn);
    }
    const samples = await recordings[turn];
    if (!samples) continue;
    const strips = stripsIn(samples);
    const found = callers.map((_, lane) =>
      findArrival(onLane(lane, strips), templates[lane]!, TURN_MS),
    );
    const faintestDb = loudestOf(found.flatMap(({ arrival }) => arrival ?? [])) - DYNAMIC_RANGE_DB;
    for (const [lane, { arrival, background }] of found.entries()) {
      if (arrival && arrival.gainDb >= faintestDb) heard[callers[lane]!]?.push(arrival);
      backgrounds.push(background);
    }
  }
  const duplex = await check;
  return called ? { ...reportOf(heard, index, backgrounds, repeated), ...duplex } : undefined;
}

function reportOf(
  heard: Arrival[][],
  index: number,
  backgrounds: number[],
  repeated: boolean,
): RollCallReport {
  const loudestDb = loudestOf(heard.flat());
  const loudestOtherDb = loudestOf(heard.filter((_, caller) => caller !== index).flat());
  const noiseDb = levelOf((median(backgrounds) || 0) * BEEP_OVER_BACKGROUND);
  return {
    arrivals: heard.map((calls) =>
      typicalArrival(repeated ? withoutSplatter(calls, loudestDb) : calls),
    ),
    floorDb: tenths(Math.max(noiseDb, loudestOtherDb - DYNAMIC_RANGE_DB)),
  };
}

function loudestOf(arrivals: Arrival[]): number {
  return Math.max(SILENCE_DB, ...arrivals.map(({ gainDb }) => gainDb));
}

/** The filter hears more than the detector does: a beep needs about this much more power. */
const BEEP_OVER_BACKGROUND = 30;

/** Anything further below the loudest call of its turn may be that call's spill into another lane. */
const DYNAMIC_RANGE_DB = 55;

/** A dropout splatters a loud call into the other lanes, but at least this far down. */
const SPLATTER_DB = 20;
const REPEATS_AGREE = { delayMs: 4, gainDb: 3 };

/** Splatter never comes twice alike, so a call that is weak enough to be splatter must. */
function withoutSplatter(calls: Arrival[], loudestDb: number): Arrival[] {
  const agree = (one: Arrival, other: Arrival) =>
    Math.abs(one.delayMs - other.delayMs) <= REPEATS_AGREE.delayMs &&
    Math.abs(one.gainDb - other.gainDb) <= REPEATS_AGREE.gainDb;
  return calls.filter(
    (call) =>
      call.gainDb >= loudestDb - SPLATTER_DB ||
      calls.some((other) => other !== call && agree(call, other)),
  );
}

/** A call that was repeated counts at its median delay and level. */
function typicalArrival(arrivals: Arrival[]): Arrival | null {
  if (arrivals.length === 0) return null;
  return {
    delayMs: tenths(median(arrivals.map(({ delayMs }) => delayMs)) - EARLY_MS),
    gainDb: median(arrivals.map(({ gainDb }) => gainDb)),
  };
}
