import { InputError } from '../../../input-error.ts';
import { ECHO } from '../../../phone/sounding/measures.ts';
import { MOST_BANDS } from '../../../phone/sounding/spectrum.ts';
import { MAX_SOUNDING_SLOTS } from '../../../protocol/reading.ts';
import { type Sounding, slotsIn } from '../../../protocol/study-record.ts';
import type { RequestFor, SensingRequest, StudyName } from '../../../protocol/study-request.ts';
import { randomStream } from '../../../random.ts';
import type { Sound } from '../../../sound/beep/profile.ts';
import { requireSlotFits, signalPlan } from '../../../sound/beep/signal-plan.ts';
import { STUDIES } from './registry.ts';
import { requireSmallStudy } from './size.ts';
import type { Point, Setting } from './study.ts';

/** A sounding is announced this far ahead. */
export const NOTICE_MS = 1000;
/** A node that drops out loses the sounding that it is in, so none is long. */
const MAX_SOUNDING_MS = 15_000;
const LEVELS_A_SLOT = { detection: 1, arrival: 1, echo: ECHO.windows, spectrum: MOST_BANDS };

export interface Script {
  senders: number[];
  soundings: Sounding[];
}

/** Who beeps in which slot. Throws an InputError if these nodes cannot play the study. */
export function scriptFor(request: SensingRequest, names: readonly string[], sound: Sound): Script {
  const senders = sendersOf(request, names);
  const random = randomStream(request.seed, 'sensing');
  const points = pointsOf(request.study, request, {
    sound,
    nodeCount: names.length,
    senders,
    random,
  });
  for (const { profile, slotMs } of points) requireSlotFits(signalPlan(profile), slotMs);
  const soundings = points.flatMap(cutUp);
  requireSmallStudy(slotsIn(soundings) * names.length * LEVELS_A_SLOT[soundings[0]!.measure]);
  return { senders, soundings };
}

export function durationS(soundings: readonly Sounding[]): number {
  const lengthsMs = soundings.map(({ senders, slotMs }) => NOTICE_MS + senders.length * slotMs);
  return Math.ceil(lengthsMs.reduce((sum, lengthMs) => sum + lengthMs, 0) / 1000);
}

function pointsOf<Name extends StudyName>(name: Name, request: RequestFor<Name>, setting: Setting) {
  return STUDIES[name].script(request, setting);
}

function sendersOf(request: SensingRequest, names: readonly string[]): number[] {
  const { study, senders, listeners = [] } = request;
  const stranger = [...(senders ?? []), ...listeners].find((name) => !names.includes(name));
  if (stranger !== undefined) {
    const some = names.slice(0, 10).map((name) => `"${name}"`);
    throw new InputError(
      `No node that is ready is called "${stranger}". Choose from ${some.join(', ')}${names.length > some.length ? ', …' : '.'}`,
    );
  }
  const both = senders?.find((name) => listeners.includes(name));
  if (both !== undefined) {
    throw new InputError(`"${both}" is both a sender and a passive listener. Make it one.`);
  }
  const beeps = (name: string) => senders?.includes(name) ?? !listeners.includes(name);
  const chosen = names.flatMap((name, node) => (beeps(name) ? [node] : []));
  if (chosen.length === 0 && study !== 'noise') {
    throw new InputError('Every node is a passive listener. Leave one to beep.');
  }
  return chosen;
}

function cutUp({ senders, ...settings }: Point, point: number): Sounding[] {
  const most = Math.min(MAX_SOUNDING_SLOTS, Math.floor(MAX_SOUNDING_MS / settings.slotMs));
  return Array.from({ length: Math.ceil(senders.length / most) }, (_, piece) => ({
    point,
    ...settings,
    senders: senders.slice(piece * most, (piece + 1) * most),
  }));
}
