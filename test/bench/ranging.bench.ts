import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readSound } from '../../server/formats/audio/read.ts';
import { distanceBetween } from '../../shared/beeping/graph/scaling.ts';
import { median } from '../../shared/statistics.ts';
import { SoundRig } from '../support/sound-rig.ts';
import { type Benchmark, CannotRun } from './figure.ts';

/** Two devices call the roll through each measured path. The truth is the response's first arrival. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with paths/.');
  const table = await readFile(join(dataFolder, 'paths/distances.csv'), 'utf8');
  const [header, ...rows] = table
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const errorsM = [];
  for (const [seed, row] of rows.entries()) {
    const [file, statedM, firstM] = ['file', 'distance_m', 'first_arrival_m'].map(
      (name) => row[header.indexOf(name)],
    );
    const impulseResponse = await readSound(join(dataFolder, 'paths', file));
    const room = new SoundRig({
      devices: [0, Number(statedM)].map((xM) => ({ xM, yM: 0 })),
      paths: [{ between: [0, 1], impulseResponse }],
      seed,
    });
    const [a, b] = (await room.calibrate()).positions;
    errorsM.push(a && b ? Math.abs(distanceBetween(a, b) - Number(firstM)) : Infinity);
  }
  return [
    {
      what: `error of the range, worst of ${rows.length} paths`,
      value: Math.max(...errorsM),
      unit: 'm',
      atMost: 0.35,
    },
    { what: '  median', value: median(errorsM), unit: 'm' },
    {
      what: '  paths that are over 0.35 m off',
      value: errorsM.filter((errorM) => errorM > 0.35).length,
      unit: 'paths',
    },
  ];
};

export default benchmark;
