import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Figure } from './figure.ts';
import type { Hall, Visit } from './hall-worker.ts';

const WORKER = fileURLToPath(new URL('./hall-worker.ts', import.meta.url));

/** The map and the lanes were tuned in other rooms, and under other noises. */
const ROOMS = ['classroom_seminar', 'stairway_3m', 'meeting_2m8'];
const NOISES = ['door_knock', 'machine_compressor', 'ringtone', 'keyboard', 'music_guitar'];

/** So many halls, each with another room and noise than the last, and with a seed of its own. */
export function heldOutHalls(count: number, firstSeed: number) {
  return Array.from({ length: count }, (_, at) => ({
    room: ROOMS[at % ROOMS.length],
    noise: NOISES[at % NOISES.length],
    seed: firstSeed + at,
  }));
}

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
function channelTotal(visits: Visit[], count: string): number {
  return visits
    .flatMap(({ trials }) => trials)
    .reduce((sum, { channel }) => sum + channel[count], 0);
}

export function channelFigure(visits: Visit[], atMost?: number): Figure {
  const listened = channelTotal(visits, 'listened');
  const wrong = channelTotal(visits, 'missed') + channelTotal(visits, 'falseAlarms');
  const value = (100 * wrong) / listened;
  return { what: `  wrong, of ${listened} listened slots`, value, unit: '%', atMost };
}
