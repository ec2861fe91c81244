import type { Random } from '../../../shared/random.ts';
import { synthesizeBeep } from '../../../shared/sound/beep/beep.ts';
import { amplitudeOf } from '../../../shared/sound/beep/decibels.ts';
import type { Detection, Detector } from '../../../shared/sound/beep/detector.ts';
import { binsOf, transformFor } from '../../../shared/sound/beep/fourier.ts';
import { ARRIVAL_SPREAD_MS } from '../../../shared/sound/beep/modes.ts';
import type { SignalPlan } from '../../../shared/sound/beep/signal-plan.ts';
import { SlotReader } from '../../../shared/sound/beep/slot-reader.ts';
import type { Waveform } from '../../../shared/sound/beep/waveform.ts';
import { peakOf } from '../../../shared/sound/beep/waveform.ts';
import { Filter, mixInto, resample, withEnergy } from '../sound/samples.ts';

const SAMPLE_RATE = 48_000;
const WEAKEST_BEEP_DBFS = -55;
const HISS_DBFS = WEAKEST_BEEP_DBFS - 30;
/** A room's response is scaled to a mean gain of 1 over this band. */
const UNIT_GAIN_HZ = [2500, 8000] as const;
/** The direct sound is the first sample within 20 dB of a response's peak. */
const ONSET_SHARE = 0.1;

/** How far above the weakest beep a listener hears its own. */
export const OWN_BEEP_DB = 35;

export interface Sender {
  tonesHz: number[];
  /** Above the weakest beep. */
  gainDb: number;
}

/** One listener, and who beeps in each of a row of slots. */
export interface ListeningTrial {
  plan: SignalPlan;
  slotMs: number;
  slots: Sender[][];
}

function withLevel(samples: Float32Array, levelDb: number) {
  return withEnergy(samples, samples.length * amplitudeOf(levelDb) ** 2);
}

/** Drops the time of flight, which calibration would have taken out, and the distance loss. */
function unitResponse(room: Waveform): Float32Array {
  const whole = resample(room.samples, room.sampleRate, SAMPLE_RATE);
  const peak = peakOf(whole);
  const taps = whole.subarray(whole.findIndex((tap) => Math.abs(tap) >= ONSET_SHARE * peak));
  const transform = transformFor(Math.max(taps.length, SAMPLE_RATE / 100));
  const bins = binsOf(taps, transform);
  const [low, high] = UNIT_GAIN_HZ.map((hz) => 2 * Math.round((hz / SAMPLE_RATE) * transform.size));
  const band = bins.subarray(low, high);
  const gain = Math.sqrt(band.reduce((sum, part) => sum + part ** 2, 0) / (band.length / 2));
  return taps.map((tap) => tap / gain);
}

/** What reaches the listener through a room, with white noise but no other. */
export function soundInRoom(
  { plan, slotMs, slots }: ListeningTrial,
  room: Waveform,
  random: Random,
) {
  const framesIn = (ms: number) => Math.round((ms / 1000) * SAMPLE_RATE);
  const dry = new Float32Array(framesIn(slots.length * slotMs));
  slots.forEach((senders, slot) => {
    for (const { tonesHz, gainDb } of senders) {
      const beep = synthesizeBeep(plan, {
        tonesHz,
        volume: 1,
        sampleRate: SAMPLE_RATE,
        random,
      });
      const weakest = withLevel(beep, WEAKEST_BEEP_DBFS);
      mixInto(
        dry,
        weakest,
        framesIn(slot * slotMs + random() * ARRIVAL_SPREAD_MS),
        amplitudeOf(gainDb),
      );
    }
  });

  const hissPeak = Math.sqrt(3) * amplitudeOf(HISS_DBFS);
  const wet = dry.map(() => hissPeak * (2 * random() - 1));
  const taps = unitResponse(room);
  const filter = new Filter(taps);
  const block = 2 ** Math.ceil(Math.log2(2 * taps.length + SAMPLE_RATE)) - taps.length;
  for (let at = 0; at < dry.length; at += block) {
    mixInto(wet, filter.apply(dry.subarray(at, at + block)), at, 1);
  }
  return wet;
}

function withLoop(samples: Float32Array, loop: Float32Array, phase: number): Float32Array {
  const mixed = samples.slice();
  for (let at = -Math.floor(phase * loop.length); at < mixed.length; at += loop.length) {
    mixInto(mixed, loop, at, 1);
  }
  return mixed;
}

/** Adds a looped noise as loud as the weakest beep, and listens to every slot. */
export function listen(
  trial: ListeningTrial,
  sound: Float32Array,
  noise: Waveform,
  random: Random,
  detectorAt?: (slot: number) => Detector,
): Detection[] {
  const loop = withLevel(resample(noise.samples, noise.sampleRate, SAMPLE_RATE), WEAKEST_BEEP_DBFS);
  const reader = new SlotReader(
    trial.plan,
    {
      sampleRate: SAMPLE_RATE,
      slotMs: trial.slotMs,
      offsetMs: 0,
    },
    detectorAt,
  );
  return [...reader.read(withLoop(sound, loop, random()))];
}
