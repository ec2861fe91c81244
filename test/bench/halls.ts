import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Tinypool } from 'tinypool';
import type { Figure } from './figure.ts';
import type { Hall, Visit } from './hall-worker.ts';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/**
 * The map and the lanes were tuned in other rooms, and under other noises. docs/benchmarks.md names
 * the exceptions.
 */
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

/** Under tsx, which names every closure as it is made, a hall takes twice as long as in the built product. */
async function compileWorker(): Promise<string> {
  const outfile = pathOf(`../../node_modules/.cache/hall-worker-${process.pid}.mjs`);
  const entryPoints = [pathOf('./hall-worker.ts')];
  const forNode = { platform: 'node', format: 'esm', packages: 'external' } as const;
  await build({ entryPoints, outfile, bundle: true, ...forNode });
  return outfile;
}

/** One hall on each core at a time. Processes, so that each can tell its own CPU time. */
export async function visitAll(halls: Hall[]): Promise<Visit[]> {
  const filename = await compileWorker();
  const pool = new Tinypool({
    filename,
    runtime: 'child_process',
    maxThreads: availableParallelism(),
  });
  const visits = await Promise.all(halls.map((hall) => pool.run(hall)));
  await pool.destroy();
  await rm(filename);
  return visits;
}

/** One count of the channel, summed over every trial. */
export function channelTotal(visits: Visit[], count: string): number {
  return visits
    .flatMap(({ trials }) => trials)
    .reduce((sum, { channel }) => sum + channel[count], 0);
}

/** The share of wrong slots in all, and then under each noise. */
export function channelFigures(visits: Visit[], atMost?: number): Figure[] {
  const byNoise = NOISES.flatMap((noise) => {
    const under = visits.filter((visit) => visit.noise === noise);
    return under.length > 0 ? wrongSlots(`    under ${noise}`, under) : [];
  });
  return [{ ...wrongSlots('  wrong', visits), atMost }, ...byNoise];
}

export function wrongSlots(label: string, visits: Visit[]): Figure {
  const listened = channelTotal(visits, 'listened');
  const wrong = channelTotal(visits, 'missed') + channelTotal(visits, 'falseAlarms');
  const value = (100 * wrong) / listened;
  return { what: `${label}, of ${listened} listened slots`, value, unit: '%' };
}
