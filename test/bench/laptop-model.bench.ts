import { join } from 'node:path';
import { readSound } from '../../server/formats/audio/read.ts';
import { readResponse } from '../../server/formats/settings/response-file.ts';
import { sum } from '../../shared/statistics.ts';
import { openHall } from '../support/quick-hall.ts';
import { type Benchmark, CannotRun } from './figure.ts';
import { heldOutHalls } from './halls.ts';

const LAPTOPS = 30;
const SLOTS = 60;

/** It lies on a table and is turned up. All its other faults are drawn as a phone's are. */
const LAPTOP = { nodes: 32, inPocket: false, handMPerS: 0, speakerDb: 0 };

async function play(dataFolder: string, { room, noise, seed }) {
  const speakerResponse = await readResponse(
    join(dataFolder, 'devices/framework_laptop_speaker.csv'),
  );
  const description = {
    devices: [{ ...LAPTOP, speakerResponse }],
    deviceModel: 'phones',
    impulseResponse: await readSound(join(dataFolder, `rooms/${room}.wav`)),
    noise: await readSound(join(dataFolder, `noise/${noise}.wav`)),
    noiseDb: -62,
  };
  const hall = await openHall(description, { air: 'samples', seed });
  const run = hall.start({
    algorithm: seed % 2 ? 'auto' : 'room',
    graph: 'grid:4x8',
    seed,
    slots: SLOTS,
  });
  await hall.until(() => run.over, 300);
  const { channel, valid } = run.view;
  return { ...channel, valid };
}

/** 32 nodes on one modelled laptop, through a measured speaker, in measured rooms and noises. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with devices/, rooms/ and noise/.');
  const runs = [];
  for (const hall of heldOutHalls(LAPTOPS, 3200)) runs.push(await play(dataFolder, hall));
  const total = (count: string) => sum(runs.map((run) => run[count]));
  return [
    {
      what: `${LAPTOPS} laptops: wrong, of ${total('listened')} listened slots`,
      value: (100 * (total('missed') + total('falseAlarms'))) / total('listened'),
      unit: '%',
      atMost: 0.1,
    },
    {
      what: 'slots that could not be listened to',
      value: (100 * total('deaf')) / total('listened'),
      unit: '%',
    },
    { what: `runs that have an MIS after ${SLOTS} slots`, value: total('valid'), unit: 'runs' },
  ];
};

export default benchmark;
