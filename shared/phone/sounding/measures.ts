import { type AudioTimeS, later, leadMs, type ServerTimeMs } from '../../clock/time.ts';
import { tenths } from '../../numbers.ts';
import type { Reading } from '../../protocol/reading.ts';
import type { SoundingNode, SoundingTask } from '../../protocol/sounding-task.ts';
import type { Sounding } from '../../protocol/study-record.ts';
import { randomStream } from '../../random.ts';
import { synthesizeBeep } from '../../sound/beep/beep.ts';
import { levelOf, powerOf } from '../../sound/beep/decibels.ts';
import { hoppingCombHz, signalPlan } from '../../sound/beep/signal-plan.ts';
import { findOnset } from '../../sound/chirps/onset.ts';
import { AcousticMedium } from '../slots/acoustic-medium.ts';
import { DeviceTiming } from '../slots/device-timing.ts';
import { bandLevelsDb } from './spectrum.ts';

/** An echo is read in back-to-back windows. The first few precede the beep, and give the noise. */
export const ECHO = { windowMs: 30, before: 6, windows: 46 };

/** How far either way from its expected time a beep is looked for. */
const ARRIVAL_SEARCH_MS = 300;

/** 2^14 samples, up to 48 kHz. */
const SPECTRUM_S = 0.34;

type Measure = (
  node: SoundingNode,
  task: SoundingTask,
) => (slot: number, startMs: ServerTimeMs, beeps: boolean) => Promise<Reading>;

/** The physical layer of a run in the open air, latency tracking included, at full sensitivity. */
const detection: Measure = ({ device, toAudio }, { profile, volume, timing, seed }) => {
  const sound = { plan: signalPlan(profile), volume, listening: {}, listensWhileBeeping: false };
  const settings = { ...timing, ...sound, seed };
  const medium = new AcousticMedium(device, new DeviceTiming(toAudio, settings), settings);
  const bounded = (db: number) => levelOf(powerOf(db));
  return async (slot, startMs, beeps) => {
    const { sent, heard, levelDb, noiseDb, scoreDb } = await medium.exchange(slot, startMs, beeps);
    const roundTripMs = tenths(medium.roundTripMs);
    if (sent) return { sent, roundTripMs };
    if (heard === null) return {};
    return { heard, levelDb: bounded(levelDb!), noiseDb: bounded(noiseDb!), scoreDb, roundTripMs };
  };
};

interface Slot {
  startMs: ServerTimeMs;
  /** When a beep from no distance away would reach the input. */
  arrivalS: AudioTimeS;
  tonesHz: number[];
}

/** Beeps and listens by the roll call's latencies, and corrects nothing. */
function untracked(
  listen: (node: SoundingNode, slot: Slot, task: SoundingTask) => Promise<Reading>,
): Measure {
  return (node, task) => {
    const { device, toAudio } = node;
    const { volume, timing } = task;
    const plan = signalPlan(task.profile);
    const beep = { volume, sampleRate: device.sampleRate };
    const random = randomStream(task.seed, 'beeps');
    return async (slot, startMs, beeps) => {
      const playS = toAudio(later(startMs, -timing.outputMs));
      const tonesHz = hoppingCombHz(plan, slot);
      const sent = beeps && device.play(synthesizeBeep(plan, { ...beep, tonesHz, random }), playS);
      const arrivalS = toAudio(later(startMs, timing.inputMs));
      const found = await listen(node, { startMs, arrivalS, tonesHz }, task);
      return sent ? { sent, ...found } : found;
    };
  };
}

const echo = untracked(async ({ device }, { arrivalS, tonesHz }) => {
  const windowS = ECHO.windowMs / 1000;
  const windowsHz = Array.from({ length: ECHO.windows }, () => tonesHz);
  const fromS = later(arrivalS, -ECHO.before * windowS);
  const energies = await device.measure({ fromS, windowS, taper: 1, windowsHz });
  if (!energies) return {};
  const powerIn = (window: number) =>
    tonesHz.reduce((sum, _, tone) => sum + energies[2 * (window * tonesHz.length + tone)]!, 0);
  return { levelsDb: windowsHz.map((_, window) => levelOf(powerIn(window))) };
});

const spectrum = untracked(async ({ device }, { arrivalS }) => {
  const samples = await device.record(arrivalS, SPECTRUM_S);
  return samples ? { levelsDb: bandLevelsDb(samples, device.sampleRate) } : {};
});

const arrival = untracked(async (node, { startMs, arrivalS, tonesHz }, { profile }) => {
  const { device, toAudio, clockBoundMs } = node;
  const clock = {
    clockMs: tenths(leadMs(toAudio(startMs), startMs)),
    clockBoundMs: clockBoundMs && tenths(clockBoundMs()),
  };
  const samples = await device.record(
    later(arrivalS, -ARRIVAL_SEARCH_MS / 1000),
    (2 * ARRIVAL_SEARCH_MS + profile.toneMs) / 1000,
  );
  const onsetMs = samples && findOnset(samples, device.sampleRate, tonesHz, signalPlan(profile));
  return onsetMs === undefined ? clock : { ...clock, lateMs: tenths(onsetMs - ARRIVAL_SEARCH_MS) };
});

/** The ways to play a slot. */
export const MEASURES: Record<Sounding['measure'], Measure> = {
  detection,
  echo,
  spectrum,
  arrival,
};
