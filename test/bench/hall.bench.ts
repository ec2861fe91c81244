import { median } from '../../shared/statistics.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';
import { channelFigure, electionFigures, SETTINGS, visitAll } from './halls.ts';

/** `runs` is for each hall of a size. The largest takes minutes, so it has one tuned hall of the three. */
const SIZES = [
  {
    devices: 30,
    runs: 6,
    soundMs: 200,
    wrong: 0.1,
    placeM: 0.15,
    readyS: 10,
    stableS: 11,
    elect: 99,
  },
  {
    devices: 60,
    runs: 3,
    soundMs: 260,
    wrong: 0.1,
    placeM: 0.15,
    readyS: 12,
    stableS: 13,
    elect: 99,
    cpuS: 15,
  },
  {
    devices: 100,
    runs: 2,
    soundMs: 320,
    wrong: 0.1,
    placeM: 0.25,
    readyS: 15,
    stableS: 15,
    elect: 99,
  },
  {
    devices: 256,
    tuned: 1,
    runs: 1,
    soundMs: 600,
    wrong: 0.5,
    placeM: 0.4,
    readyS: 25,
    stableS: 22,
    elect: 95,
  },
];

/** The scenario "Leaders among neighbours" in the room model, with 2.5 m² for each device. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const figures: Figure[] = [];
  for (const { devices, runs, tuned = 3, ...most } of SIZES) {
    const settings = { ...SETTINGS, tuned: SETTINGS.tuned.slice(0, tuned) };
    const halls = Object.values(settings).flat();
    const all = await visitAll(
      halls.map((hall, at) => ({ ...hall, dataFolder, devices, runs, seed: 101 + at })),
    );
    for (const kind of Object.keys(settings)) {
      const visits = all.splice(0, settings[kind].length);
      const trials = visits.flatMap((visit) => visit.trials);
      const errorsM = trials.flatMap((trial) => trial.errorsM);
      const unplaced = trials.length * devices - errorsM.length;
      figures.push(
        {
          what: `${devices} devices, ${kind} rooms: sound in a slot`,
          value: trials[0].soundMs,
          unit: 'ms',
          atMost: most.soundMs,
        },
        channelFigure(visits, most.wrong),
        {
          what: `  median error of place, with ${unplaced} unplaced`,
          value: median([...errorsM, ...Array(unplaced).fill(Infinity)]),
          unit: 'm',
          atMost: most.placeM,
        },
        {
          what: '  self-test and roll call, slowest',
          value: Math.max(...trials.map(({ readyAfterS }) => readyAfterS)),
          unit: 's',
          atMost: most.readyS,
        },
        ...electionFigures(visits, most),
        {
          what: '  CPU for a roll call and one run, median',
          value: median(trials.map(({ cpuS }) => cpuS)),
          unit: 's',
          atMost: most.cpuS,
        },
      );
    }
  }
  return figures;
};

export default benchmark;
