import { type AudioTimeS, later, type ServerTimeMs } from '../../clock/time.ts';
import { hundredths } from '../../numbers.ts';
import { randomStream } from '../../random.ts';
import { beepPeak } from '../beep/beep.ts';
import { type AudioDevice, approach } from '../beep/device.ts';
import { chirp, shapeOf } from '../chirps/probes.ts';
import { SLIP_MS } from './bounds.ts';
import { CallListener } from './call-listener.ts';
import { checkDuplex } from './duplex.ts';
import {
  BEACON_SHAPE,
  HAND_OVER_MS,
  MEASURED_SLACK_MS,
  type RollCallPlan,
  slackMsOf,
} from './roll-call-plan.ts';
import type { RollCallReport } from './roll-call-report.ts';
import { checkRoundTrip, type Latency } from './round-trip.ts';
import type { PassedSelfTest } from './self-test.ts';

/** One node's share of a roll call. */
export interface RollCallTask {
  plan: RollCallPlan;
  index: number;
  selfTest: PassedSelfTest;
  /** In a short call, what the room has measured of it. Left out, the node guesses. */
  latency?: Latency;
  /** Once this is true, the node plays nothing more. */
  calledOff?(): boolean;
  /** Gets a few reports on the way, of the calls so far, from which the map can begin to form. */
  onProgress?(report: RollCallReport, part: number): void;
}

const INTERIM_REPORTS = 3;

/** With less time than this before the start, a node's hiss could drown the first chirp. */
const CHECKS_ROUND_TRIP_S = 0.4;

/**
 * Calls in the node's turn, listens to every turn, and at the end checks that it can hear while it
 * plays. A node that got the plan too late to call has no report: with one, it would be taken for a
 * node whose speaker is muted.
 */
export async function answerRollCall(
  device: AudioDevice,
  toAudio: (time: ServerTimeMs) => AudioTimeS,
  { plan, index, selfTest, latency, calledOff = () => false, onProgress }: RollCallTask,
): Promise<RollCallReport | undefined> {
  const { beacons, callers, timesMs } = plan;
  const checksItself = plan.only?.checking.includes(index) ?? true;
  const startS = toAudio(plan.startMs);
  const listener = new CallListener(device, plan, index, startS);
  void listener.prepare();

  /** By the same count of samples as the listening, unless the audio clock has slipped since. */
  function audioTimeOf(timeMs: number): AudioTimeS {
    const countedS = later(startS, timeMs / 1000);
    const readS = toAudio(later(plan.startMs, timeMs));
    return Math.abs(readS - countedS) < SLIP_MS / 1000 ? countedS : readS;
  }

  /** At full volume: a chirp that overloads the node's own microphone can still be timed. */
  async function play(timeMs: number, shape: number): Promise<boolean> {
    await approach(device, () => audioTimeOf(timeMs));
    const probe = {
      band: plan.profile,
      sampleRate: device.sampleRate,
      peak: beepPeak(plan.volume),
    };
    return !calledOff() && device.play(chirp(probe, shape), audioTimeOf(timeMs));
  }

  let roundTripMs = latency ? latency.outputMs + latency.inputMs : selfTest.roundTripMs;
  const guessInputMs = () => roundTripMs - (latency?.outputMs ?? roundTripMs / 2);
  const searchSlackMs = () =>
    plan.slackMs + (latency ? MEASURED_SLACK_MS.input : slackMsOf(roundTripMs));
  let inputMs = guessInputMs();
  async function findLatency(): Promise<void> {
    if (checksItself && startS - device.nowS() > CHECKS_ROUND_TRIP_S) {
      const random = randomStream(index, 'round-trip');
      roundTripMs = (await checkRoundTrip(device, plan, selfTest, random)) ?? roundTripMs;
      inputMs = guessInputMs();
    }
    const guess = { inputMs, slackMs: searchSlackMs() };
    void listener.listenToNoise(guess);
    if (beacons.length > 0) inputMs = (await listener.listenToBeacons(guess)) ?? inputMs;
  }
  if (beacons.includes(index)) void play(-roundTripMs / 2, BEACON_SHAPE);
  const latencyFound = findLatency();

  const ownCalls = [...callers.keys()].filter((call) => callers[call] === index);
  async function call() {
    if (ownCalls.length === 0) return { leadMs: 0 };
    const lastMomentMs = timesMs[ownCalls[0]!]! - roundTripMs - HAND_OVER_MS;
    await Promise.race([latencyFound, device.until(audioTimeOf(lastMomentMs))]);
    const leadMs = hundredths(roundTripMs - inputMs);
    const played = await Promise.all(
      ownCalls.map((call) => play(timesMs[call]! - leadMs, shapeOf(call))),
    );
    return played.includes(true) ? { leadMs } : undefined;
  }
  let lead: { leadMs: number } | undefined;
  const calling = call().then((called) => (lead = called));

  await latencyFound;
  const checkS = () => audioTimeOf(plan.duplexCheckMs - roundTripMs + inputMs);
  const checking = approach(device, checkS).then(() => {
    if (!checksItself || calledOff()) return undefined;
    return checkDuplex(device, plan, { ...selfTest, roundTripMs }, checkS(), index);
  });

  const slackMs = beacons.length > 0 ? 0 : searchSlackMs();
  const expected = { inputMs, slackMs };
  const shareOf = (calls: number) => Math.floor(((INTERIM_REPORTS + 1) * calls) / callers.length);
  while (listener.progress < callers.length && !calledOff()) {
    const before = shareOf(listener.progress);
    await listener.listenToCalls(expected);
    const share = shareOf(listener.progress);
    if (beacons.length > 0 && share > before && share <= INTERIM_REPORTS) {
      onProgress?.({ ...listener.report(expected), ...lead }, share);
    }
  }
  const [called, duplex] = await Promise.all([calling, checking]);
  return called && { ...listener.report(expected), ...called, ...duplex };
}
