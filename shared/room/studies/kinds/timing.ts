import { tenths } from '../../../numbers.ts';
import { byNode, type Observation, observationsOf } from './observations.ts';
import type { Study } from './study.ts';
import { inOrder } from './turns.ts';

function rowsOf(own: Observation[], names: string[]) {
  const firstClockMs = own.find(({ clockMs }) => clockMs !== undefined)?.clockMs ?? 0;
  const firstLateMs = new Map<number | undefined, number>();
  return own.map(({ node, timeMs, senders, sent, asScripted, lateMs, clockMs, clockBoundMs }) => {
    const foundMs = asScripted ? (lateMs ?? null) : null;
    const [sender] = senders;
    if (foundMs !== null && !firstLateMs.has(sender)) firstLateMs.set(sender, foundMs);
    return {
      node: names[node]!,
      time_s: tenths(timeMs / 1000),
      sender: names[sender!] ?? null,
      round_trip_error_ms: sent ? foundMs : null,
      arrival_error_ms: sent ? null : foundMs,
      // The flight of sound drops out against the same sender's first beep.
      arrival_drift_ms:
        sent || foundMs === null ? null : tenths(foundMs - firstLateMs.get(sender)!),
      clock_drift_ms: clockMs === undefined ? null : tenths(clockMs - firstClockMs),
      clock_bound_ms: clockBoundMs ?? null,
    };
  });
}

export const timing: Study<'timing'> = {
  title: 'Clock and latency error over time',
  method:
    'The senders beep in turn, and every node times each beep against one roll call, with no tracking. A node estimates its clock’s error from the network’s delays alone, so an error in the device itself is not in that estimate.',
  script: ({ repeats, everyS }, setting) => [
    {
      ...setting.sound,
      slotMs: Math.round(everyS * 1000),
      measure: 'arrival',
      senders: inOrder(repeats, setting),
    },
  ],

  reduce(sensing) {
    const names = sensing.header.nodes.map(({ name }) => name);
    const tracks = [...byNode(observationsOf(sensing)).values()].map((own) => rowsOf(own, names));
    const table = tracks.flat();
    const plot = (title: string, column: keyof (typeof table)[0] & `${string}_ms`) => ({
      title,
      x: { label: 'seconds' },
      y: { label: 'ms' },
      legend: 'node',
      series: tracks.map((rows) => ({
        label: rows[0]!.node,
        points: rows.map((row) => [row.time_s, row[column] ?? Number.NaN] as const),
      })),
    });
    return {
      table,
      plots: {
        latency: plot('Lateness of a node’s own beep', 'round_trip_error_ms'),
        arrival: plot('Lateness of others’ beeps, against their first', 'arrival_drift_ms'),
        drift: plot('Audio clock against the server’s', 'clock_drift_ms'),
        ...(table.some((row) => row.clock_bound_ms !== null) && {
          bound: plot(
            'The clock’s error, as estimated from the network’s delays',
            'clock_bound_ms',
          ),
        }),
      },
    };
  },
};
