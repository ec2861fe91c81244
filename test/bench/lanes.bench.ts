import {
  listen,
  OWN_BEEP_DB,
  type Sender,
  soundInRoom,
} from '../../server/hall/listener/listening-trial.ts';
import { randomStream } from '../../shared/random.ts';
import { detectorFor } from '../../shared/sound/beep/detector.ts';
import { profiles } from '../../shared/sound/beep/profile.ts';
import { beepHz, type SignalPlan, signalPlan } from '../../shared/sound/beep/signal-plan.ts';
import { mean } from '../../shared/statistics.ts';
import type { Benchmark, Figure } from './figure.ts';
import { recordedSounds } from './recorded-sounds.ts';

const SENDER_SPREAD_DB = 20;
const random = randomStream(1, 'lanes');
type Sounds = Awaited<ReturnType<typeof recordedSounds>>;
type Script = (Sender & { lane: number })[][];

/**
 * A fresh script of `length` slots for each room and noise, so that no slot is counted twice.
 * Slots are as short as the plan allows. The listener has lane 0.
 */
function* trials(
  { rooms, noises }: Sounds,
  plan: SignalPlan,
  length: number,
  lanesIn: (slot: number) => number[],
) {
  for (const room of rooms.values()) {
    for (const noise of noises.values()) {
      const slots: Script = Array.from({ length }, (_, slot) =>
        lanesIn(slot).map((lane) => ({
          lane,
          tonesHz: beepHz(plan, slot, lane),
          gainDb: lane === 0 ? OWN_BEEP_DB : SENDER_SPREAD_DB * random(),
        })),
      );
      const trial = { plan, slotMs: plan.soundMs + plan.quietMs, slots };
      const sound = soundInRoom(trial, room, random);
      yield { slots, hear: (detectorAt) => listen(trial, sound, noise, random, detectorAt) };
    }
  }
}

/** The mean of a Poisson count is under this, with 95% confidence (Byar's approximation). */
function upperBound(count: number): number {
  const next = count + 1;
  return next * (1 - 1 / (9 * next) + 1.645 / (3 * Math.sqrt(next))) ** 3;
}

/** Each node beeps in half of the slots, and each lane is scored by itself. */
function lanes(sounds: Sounds): Figure[] {
  const plan = signalPlan(profiles.audible, { kind: 'lanes', nodes: 16, seed: 1 });
  const all = [...Array(16).keys()];
  const wrong: number[] = [];
  for (const { slots, hear } of trials(sounds, plan, 40, () => all.filter(() => random() < 0.5))) {
    for (const lane of all.slice(1)) {
      hear((slot) => detectorFor(plan, slot, { lanes: [lane] })).forEach(({ heard }, slot) => {
        wrong.push(Number(heard !== slots[slot].some((sender) => sender.lane === lane)));
      });
    }
  }
  return [
    { what: '16 lanes: sound in a slot', value: plan.soundMs, unit: 'ms', atMost: 450 },
    { what: `wrong, of ${wrong.length} links`, value: 100 * mean(wrong), unit: '%', atMost: 0.3 },
  ];
}

/** The listener beeps in every slot, and one other node joins it in three slots of four. */
function senderDetection(sounds: Sounds): Figure[] {
  const plan = signalPlan(profiles.audible, { kind: 'lanes', nodes: 16, seed: 1 });
  const [lone, collisions]: number[][] = [[], []];
  for (const { slots, hear } of trials(sounds, plan, 200, (slot) => (slot % 4 ? [0, 1] : [0]))) {
    hear((slot) => detectorFor(plan, slot, { lanes: [1] }, slots[slot]?.[0].tonesHz)).forEach(
      ({ heard }, slot) => {
        (slots[slot].length > 1 ? collisions : lone).push(Number(heard));
      },
    );
  }
  const missed = collisions.filter((heard) => !heard).length;
  return [
    {
      what: `missed, of ${collisions.length} collisions`,
      value: (100 * missed) / collisions.length,
      unit: '%',
      atMost: 0.1,
    },
    {
      what: '  with 95% confidence, under',
      value: (100 * upperBound(missed)) / collisions.length,
      unit: '%',
      atMost: 0.1,
    },
    {
      what: `false collisions, of ${lone.length} lone beeps`,
      value: 100 * mean(lone),
      unit: '%',
      atMost: 0.1,
    },
  ];
}

const benchmark: Benchmark = async (settings) => {
  const sounds = await recordedSounds(settings);
  return [...lanes(sounds), ...senderDetection(sounds)];
};

export default benchmark;
