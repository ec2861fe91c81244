import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { median } from '../../shared/statistics.ts';
import type { Figure } from './figure.ts';
import type { Hall, Visit } from './hall-worker.ts';

const WORKER = fileURLToPath(new URL('./hall-worker.ts', import.meta.url));

/** Rooms and noises. The lanes and the map were tuned on the first three, and never on the others. */
export const SETTINGS = {
  tuned: [
    { room: 'lecture_10m2', noise: 'babble_cafe' },
    { room: 'hall_aula_carolina_10m', noise: 'applause' },
    { room: 'office_3m', noise: 'speech_single' },
  ],
  'held-out': [
    { room: 'classroom_seminar', noise: 'door_knock' },
    { room: 'stairway_3m', noise: 'machine_compressor' },
    { room: 'meeting_2m8', noise: 'ringtone' },
  ],
};

/** Each hall in a process of its own, with one on each core at a time. */
export async function visitAll(halls: Hall[]): Promise<Visit[]> {
  const visits: Visit[] = [];
  const waiting = halls.entries();
  async function work() {
    for (const [at, hall] of waiting) {
      const args = [...process.execArgv, WORKER, JSON.stringify(hall)];
      visits[at] = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return visits;
}

/** One count of the channel, summed over every trial. */
export function channelTotal(visits: Visit[], count: string): number {
  return visits
    .flatMap(({ trials }) => trials)
    .reduce((sum, { channel }) => sum + channel[count], 0);
}

export function channelFigure(visits: Visit[], atMost: number): Figure {
  const listened = channelTotal(visits, 'listened');
  const wrong = channelTotal(visits, 'missed') + channelTotal(visits, 'falseAlarms');
  const value = (100 * wrong) / listened;
  return { what: `  wrong, of ${listened} listened slots`, value, unit: '%', atMost };
}

export function electionFigures(visits: Visit[], targets: { elect?: number; stableS?: number }) {
  const trials = visits.flatMap((visit) => visit.trials);
  const seconds = trials.map(({ slots, slotMs }) => ((slots ?? Infinity) * slotMs) / 1000);
  const elected = (100 * seconds.filter(Number.isFinite).length) / trials.length;
  const withLevels = trials.filter(({ algorithm }) => algorithm === 'levels').length;
  return [
    { what: `  runs of ${trials.length} that take levels`, value: withLevels, unit: 'runs' },
    {
      what: `  runs that elect, of ${trials.length}`,
      value: elected,
      unit: '%',
      atLeast: targets.elect,
    },
    {
      what: '  median from the first slot to a stable MIS',
      value: median(seconds),
      unit: 's',
      atMost: targets.stableS,
    },
  ];
}
