import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Benchmark, CannotRun } from './figure.ts';
import { groupFigures, hallFigures } from './hall-figures.ts';
import { visitAll } from './halls.ts';

const GROUP = { baseline: 'smallGroup', openAir: true, rooms: 100 };
const PLAIN = { ...GROUP, targets: { elect: 98, wrong: 0.5, part: 88 } };
const ALGORITHM_2 = { ...GROUP, algorithm: 'collision-detect', targets: { elect: 95 } };
const HALL = { baseline: 'lectureHall' };

const CASES = [
  ...[3, 5, 8].flatMap((devices) => [
    { ...PLAIN, devices, title: `${devices} phones` },
    { ...ALGORITHM_2, devices, title: `${devices} phones, Algorithm 2` },
  ]),
  { ...HALL, devices: 30, rooms: 5, title: '30 phones' },
  { ...HALL, devices: 30, rooms: 5, title: '30 phones, half of them iPhones', iPhones: true },
  { ...HALL, devices: 60, rooms: 3, title: '60 phones' },
  { ...HALL, devices: 100, rooms: 2, title: '100 phones' },
  // From six phones on, this is what Start does.
  { ...PLAIN, devices: 8, openAir: false, graph: 'near:2', title: '8 phones on near:2' },
];

/** Nothing was fitted to these rooms. They judge whether a change, such as a deletion, does harm. */
const FIRST_SEED = 700_000;

/** Small groups and halls, each with its own echo, pockets and spread of gains. */
const benchmark: Benchmark = async ({ dataFolder, sizes, callsFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with noise/.');
  if (callsFolder) await mkdir(callsFolder, { recursive: true });
  const figures = [];
  for (const [at, { title, rooms, targets, ...task }] of CASES.entries()) {
    if (sizes && !sizes.includes(task.devices)) continue;
    const tasks = Array.from({ length: rooms }, (_, room) => {
      const seed = FIRST_SEED + 1000 * at + room;
      const saveAs = callsFolder && join(callsFolder, `${task.devices}-${seed}.json`);
      return { ...task, dataFolder, seed, runs: 1, saveAs };
    });
    const figuresOf = task.baseline === 'smallGroup' ? groupFigures : hallFigures;
    figures.push(...figuresOf(title, await visitAll(tasks), targets));
  }
  return figures;
};

export default benchmark;
