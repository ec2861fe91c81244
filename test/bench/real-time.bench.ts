import { type Benchmark, CannotRun } from './figure.ts';
import { heldOutHalls, visitAll } from './halls.ts';

const AUDIENCES = {
  still: {},
  'restless, on the venue network': { audience: 'restless', network: 'venue' },
};

/** Whole demos of 60 ideal devices on samples, one at a time, as in a rehearsal. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const figures = [];
  for (const [audience, also] of Object.entries(AUDIENCES)) {
    const shares = [];
    for (const setting of heldOutHalls(3, 201)) {
      const hall = { ...setting, dataFolder, devices: 60, runs: 1, also };
      const [{ trials }] = await visitAll([hall]);
      shares.push(trials[0].cpuS / trials[0].demoS);
    }
    const what = `CPU time against the demo's length, worst of ${shares.length}: ${audience}`;
    figures.push({ what, value: Math.max(...shares), unit: 'times', atMost: 1 });
  }
  return figures;
};

export default benchmark;
