import type { Axis } from '../../../files/report/axis.ts';
import type { Point as PlotPoint } from '../../../files/report/line-plot.ts';
import type { Rate } from '../../../files/report/rates.ts';
import { InputError } from '../../../input-error.ts';
import type { Sensing, Sounding } from '../../../protocol/study-record.ts';
import { shuffled } from '../../../random.ts';
import { MIN_SPACING_HZ, type Profile, profileSchema } from '../../../sound/beep/profile.ts';
import { signalPlan } from '../../../sound/beep/signal-plan.ts';
import { byNode, detectionColumns, groupedBy, isBeep, verdictsOf } from './observations.ts';
import type { Row, Study } from './study.ts';
import { requireListener, rounds, takingTurns } from './turns.ts';

/** What a sweep varies. */
interface Variable extends Axis {
  columns(point: Sounding): Row;
  value(point: Sounding): number;
}

function inPercent(x: number, { rate, interval95 }: Rate): PlotPoint[] {
  return rate === null ? [] : [[x, 100 * rate, 100 * interval95![0], 100 * interval95![1]]];
}

/** For each point, a row for all listeners together and one for each. */
function detectionAgainst({ columns, value, ...x }: Variable) {
  return (sensing: Sensing) => {
    const { nodes } = sensing.header;
    const points = [...groupedBy(verdictsOf(sensing), ({ sounding }) => sounding.point).values()]
      .map((verdicts) => {
        const { sounding } = verdicts.find(isBeep) ?? verdicts[0]!;
        return { sounding, at: value(sounding), verdicts, all: detectionColumns(verdicts) };
      })
      .sort((a, b) => a.at - b.at);
    const rates = (label: string, column: 'detected' | 'false_alarms') => ({
      label,
      points: points.flatMap(({ at, all }) => inPercent(at, all[column])),
    });
    const levels = (label: string, column: 'beep_db' | 'silence_db') => ({
      label,
      points: points.map(({ at, all }) => [at, all[column] ?? Number.NaN] as const),
    });
    return {
      table: points.flatMap(({ sounding, verdicts, all }) => [
        { ...columns(sounding), listener: null, ...all },
        ...[...byNode(verdicts)].map(([node, own]) => ({
          ...columns(sounding),
          listener: nodes[node]!.name,
          ...detectionColumns(own),
        })),
      ]),
      plots: {
        detection: {
          title: 'Detection, with 95% intervals',
          x,
          y: { label: '% of slots heard' },
          series: [rates('beeps detected', 'detected'), rates('false alarms', 'false_alarms')],
        },
        levels: {
          title: 'Median level',
          x,
          y: { label: 'dBFS', tight: true },
          series: [levels('a beep', 'beep_db'), levels('a silent slot', 'silence_db')],
        },
      },
    };
  };
}

function plain(column: string, axis: Axis, value: Variable['value']): Variable {
  return { ...axis, value, columns: (point) => ({ [column]: value(point) }) };
}

export const volume: Study<'volume'> = {
  title: 'Detection against volume',
  method: 'The senders take turns at each volume, with silent slots between.',
  script: (request, setting) =>
    request.volumes.map((volume) => ({ ...takingTurns(request, setting), volume })),
  reduce: detectionAgainst(plain('volume', { label: 'volume', log: true }, (at) => at.volume)),
};

export const toneLength: Study<'tone-length'> = {
  title: 'Detection against tone length',
  method: 'The senders take turns at each length of tone, with silent slots between.',
  script: (request, setting) =>
    request.tonesMs.map((toneMs) => ({
      ...takingTurns(request, setting),
      profile: { ...setting.sound.profile, toneMs },
    })),
  reduce: detectionAgainst(plain('tone_ms', { label: 'tone, ms' }, (at) => at.profile.toneMs)),
};

const SLOTS_OVER_SOUND = [1, 1.25, 1.5, 2, 3, 6];

export const slotLength: Study<'slot-length'> = {
  title: 'Detection against slot length',
  method: 'The senders take turns in slots of each length. In short ones, echo fills the silences.',
  script({ repeats, slotsMs }, setting) {
    const { soundMs } = signalPlan(setting.sound.profile);
    const lengthsMs = slotsMs ?? SLOTS_OVER_SOUND.map((times) => Math.ceil(times * soundMs));
    return lengthsMs.map((slotMs) => takingTurns({ repeats, slotMs }, setting));
  },
  reduce: detectionAgainst(plain('slot_ms', { label: 'slot, ms' }, (at) => at.slotMs)),
};

/** A narrow band has room for fewer hops. */
function inBand(profile: Profile, { lowHz, highHz }: Pick<Profile, 'lowHz' | 'highHz'>): Profile {
  const room = Math.floor((highHz - lowHz) / MIN_SPACING_HZ / profile.tones);
  const hops = Math.max(1, Math.min(profile.hops, room));
  const { data, error } = profileSchema.safeParse({ ...profile, lowHz, highHz, hops });
  if (data) return data;
  throw new InputError(`The band from ${lowHz} to ${highHz} Hz: ${error.issues[0]!.message}.`);
}

export const band: Study<'band'> = {
  title: 'Detection against frequency band',
  method: 'The senders take turns in each band, with silent slots between.',
  script: (request, setting) =>
    request.bands.map((edges) => ({
      ...takingTurns(request, setting),
      profile: inBand(setting.sound.profile, edges),
    })),
  reduce: detectionAgainst({
    label: 'middle of the band, kHz',
    columns: ({ profile }) => ({ low_hz: profile.lowHz, high_hz: profile.highHz }),
    value: ({ profile }) => (profile.lowHz + profile.highHz) / 2000,
  }),
};

function doublingUpTo(most: number): number[] {
  const powers = Array.from({ length: Math.ceil(Math.log2(most)) }, (_, power) => 2 ** power);
  return [...powers, most];
}

export const simultaneous: Study<'simultaneous'> = {
  title: 'Detection against simultaneous senders',
  method: 'Senders drawn at random beep together, with silent slots between. The rest listen.',
  script({ repeats, slotMs, counts }, setting) {
    requireListener(setting);
    const { senders, nodeCount, sound, random } = setting;
    const most = Math.min(senders.length, nodeCount - 1);
    return (counts ?? doublingUpTo(most)).map((count) => {
      if (count > most) {
        throw new InputError(
          `counts: ${count} cannot beep at once. With one left to listen, the most is ${most}.`,
        );
      }
      const round = () => shuffled([shuffled(senders, random).slice(0, count), []], random);
      return { ...sound, slotMs, measure: 'detection', senders: rounds(repeats, setting, round) };
    });
  },
  reduce: detectionAgainst(
    plain('senders', { label: 'senders at once' }, ({ senders }) =>
      Math.max(...senders.map(({ length }) => length)),
    ),
  ),
};
