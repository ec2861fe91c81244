import { type Benchmark, CannotRun } from './figure.ts';
import { hallFigures } from './hall-figures.ts';
import { heldOutHalls, visitAll } from './halls.ts';

/** For comparison with `hall`: 60 ideal devices in clear sight, on a perfect network, with nobody late. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const halls = heldOutHalls(6, 101).map((hall) => ({ ...hall, dataFolder, devices: 60, runs: 1 }));
  return hallFigures('60 ideal devices', await visitAll(halls), {
    placed: 100,
    placeM: 0.15,
    wrong: 0.1,
  });
};

export default benchmark;
