import type { ChannelCounts } from '../../beeping/records/recording.ts';
import { percent } from '../../numbers.ts';

export interface Rate {
  count: number;
  of: number;
  /** Null, like the interval, when nothing was observed. */
  rate: number | null;
  interval95: [low: number, high: number] | null;
}

const Z_95 = 1.959964;

/** With Wilson's score interval, which stays useful at a count of zero. */
export function rateOf(count: number, of: number): Rate {
  if (of === 0) return { count, of, rate: null, interval95: null };
  const centre = count + Z_95 ** 2 / 2;
  const spread = Z_95 * Math.sqrt((count * (of - count)) / of + Z_95 ** 2 / 4);
  const bound = (sign: number) => (centre + sign * spread) / (of + Z_95 ** 2);
  // Rounding would leave a rate of 0 or 1 just outside its interval.
  const [low, high] = [count === 0 ? 0 : bound(-1), count === of ? 1 : bound(1)];
  return { count, of, rate: count / of, interval95: [low, high] };
}

/** The two rates as `sim` takes them: misses among beeps, and false alarms among silences. */
export function errorRates({ listened, beepsToHear, missed, falseAlarms }: ChannelCounts) {
  return {
    miss: rateOf(missed, beepsToHear),
    falseAlarm: rateOf(falseAlarms, listened - beepsToHear),
  };
}

export function describeRate({ count, of, rate, interval95 }: Rate): string {
  if (rate === null || !interval95) return 'not measured';
  return `${percent(rate)} (${count} of ${of}; 95% interval ${interval95.map(percent).join(' to ')})`;
}

/** The options that give `sim` the error rates of a run. */
export function simOptions(channel: ChannelCounts): string {
  const { miss, falseAlarm } = errorRates(channel);
  const option = (name: string, { rate }: Rate) =>
    rate === null ? [] : [`--${name} ${Number(rate.toPrecision(3))}`];
  return [...option('miss', miss), ...option('false-alarm', falseAlarm)].join(' ');
}

/** Empty on lanes, where errors are not sorted by cause, and where there were none. */
export function describeCauses(channels: readonly ChannelCounts[]): string {
  const [marginal, far, plain] = (['marginalLink', 'farSenders', 'plain'] as const).map((cause) =>
    channels.reduce((sum, { causes }) => sum + (causes?.[cause] ?? 0), 0),
  );
  if (!marginal && !far && !plain) return '';
  return `Wrong slots: ${marginal} on a marginal link, ${far} from far senders adding up, ${plain} plain errors.`;
}
