import { type Random, randomStream } from '../../../shared/random.ts';
import type { Profile } from '../../../shared/sound/beep/profile.ts';
import {
  hoppingCombHz,
  requireSlotFits,
  signalPlan,
} from '../../../shared/sound/beep/signal-plan.ts';
import type { Waveform } from '../../../shared/sound/beep/waveform.ts';
import { listen, OWN_BEEP_DB, type Sender, soundInRoom } from './listening-trial.ts';

const SENDER_SPREAD_DB = 30;
const OWN_BEEP_SHARE = 0.15;

export interface CarrierSenseSettings {
  profile: Profile;
  slotMs: number;
  /** For each pair of a room and a noise. */
  slots: number;
  seed: string;
  rooms: Map<string, Waveform>;
  noises: Map<string, Waveform>;
  /** The senders' gains in a slot that has any. By default 1 to 3 of them, at 0 to 30 dB. */
  gainsDb?: (random: Random) => number[];
}

export interface Score {
  scored: number;
  missed: number;
  falseAlarms: number;
  /** Wrong slots over scored slots. */
  errorRate: number;
}

export interface CarrierSense extends Score {
  rooms: (Score & { name: string })[];
  noises: (Score & { name: string })[];
}

function fewSenders(random: Random): number[] {
  return Array.from({ length: 1 + Math.floor(3 * random()) }, () => SENDER_SPREAD_DB * random());
}

function score(outcomes: { sent: boolean; heard: boolean }[]): Score {
  const missed = outcomes.filter(({ sent, heard }) => sent && !heard).length;
  const falseAlarms = outcomes.filter(({ sent, heard }) => heard && !sent).length;
  const scored = outcomes.length;
  return { scored, missed, falseAlarms, errorRate: (missed + falseAlarms) / (scored || 1) };
}

/** How often one listener gets a slot wrong, in every room under every noise. */
export function carrierSense(settings: CarrierSenseSettings): CarrierSense {
  const { slotMs, rooms, noises, gainsDb = fewSenders } = settings;
  const plan = signalPlan(settings.profile);
  requireSlotFits(plan, slotMs);
  const outcomes = [...rooms].flatMap(([room, response]) => {
    const random = randomStream(settings.seed, room);
    const script = Array.from({ length: settings.slots }, () => ({
      others: random() < 1 / 2 ? gainsDb(random) : [],
      own: random() < OWN_BEEP_SHARE ? [OWN_BEEP_DB] : [],
    }));
    const slots = script.map(({ others, own }, slot): Sender[] =>
      [...others, ...own].map((gainDb) => ({ tonesHz: hoppingCombHz(plan, slot), gainDb })),
    );
    const trial = { plan, slotMs, slots };
    const sound = soundInRoom(trial, response, random);
    return [...noises].flatMap(([noise, recording]) =>
      listen(trial, sound, recording, random).flatMap(({ heard }, slot) => {
        const { others, own } = script[slot]!;
        if (own.length > 0) return [];
        return { room, noise, sent: others.length > 0, heard };
      }),
    );
  });
  const scoresBy = (key: 'room' | 'noise', sounds: Map<string, Waveform>) =>
    [...sounds.keys()].map((name) => ({
      name,
      ...score(outcomes.filter((outcome) => outcome[key] === name)),
    }));
  return { ...score(outcomes), rooms: scoresBy('room', rooms), noises: scoresBy('noise', noises) };
}
