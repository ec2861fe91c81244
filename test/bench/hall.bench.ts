import { type Benchmark, CannotRun, type Figure } from './figure.ts';
import { hallFigures } from './hall-figures.ts';
import { heldOutHalls, visitAll } from './halls.ts';

const SIZES = [
  { devices: 30, halls: 20, placed: 95, placeM: 0.15, linked: 95, wrong: 0.2, stableS: 16 },
  { devices: 60, halls: 20, placed: 95, placeM: 0.15, linked: 95, wrong: 0.2, stableS: 20 },
  { devices: 100, halls: 8, placed: 95, placeM: 0.25, linked: 92, wrong: 0.3, stableS: 25 },
  { devices: 256, halls: 4, placed: 92, placeM: 0.5, linked: 85, wrong: 1, stableS: 45 },
];

/** No hall from these seeds on has had a part in the tuning. Once one has, move on to new seeds. */
const FIRST_SEEDS = { 30: 30_600, 60: 60_800, 100: 100_600, 256: 256_500 };

const RESTLESS = { network: 'venue', audience: 'restless' };

/** "Leaders among neighbours" on phones among their owners, on crowded Wi-Fi, with a restless audience. */
const benchmark: Benchmark = async ({ dataFolder, sizes }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const figures: Figure[] = [];
  for (const { devices, halls, ...targets } of SIZES) {
    if (sizes && !sizes.includes(devices)) continue;
    const hall = { dataFolder, devices, runs: 1, phones: true, also: RESTLESS };
    const visits = await visitAll(
      heldOutHalls(halls, FIRST_SEEDS[devices]).map((one) => ({ ...one, ...hall })),
    );
    figures.push(...hallFigures(`${devices} phones`, visits, { ...targets, part: 92 }));
  }
  return figures;
};

export default benchmark;
