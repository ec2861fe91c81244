import { join } from 'node:path';
import { readSound } from '../../server/formats/audio/read.ts';
import { linksAt } from '../../shared/room/survey/links/reach.ts';
import { median } from '../../shared/statistics.ts';
import { beepsToRecover, latencyErrorsMs, trialIn } from '../support/modelled-rooms.ts';
import { type RoomDescription, SoundRig } from '../support/sound-rig.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';

type Lecture = Omit<RoomDescription, 'seed'>;

async function crowd(lecture: Lecture): Promise<Figure[]> {
  const seconds: number[] = [];
  const errorsMs: number[] = [];
  let ready = 0;
  for (const seed of [1, 2, 3]) {
    const room = new SoundRig({ ...lecture, seed });
    const calibration = await room.calibrate();
    seconds.push(room.time.nowS);
    errorsMs.push(...latencyErrorsMs(room, calibration));
    ready += calibration.devices.filter(({ fault }) => !fault).length;
  }
  return [
    { what: '30 join at once, 3 rooms: ready', value: ready, unit: 'devices', atLeast: 90 },
    {
      what: '  self-test and roll call, slowest',
      value: Math.max(...seconds),
      unit: 's',
      atMost: 20,
    },
    { what: '  latency error, worst', value: Math.max(...errorsMs), unit: 'ms', atMost: 3 },
  ];
}

async function elections(lecture: Lecture): Promise<Figure[]> {
  const runs = [];
  for (let seed = 1; seed <= 100; seed++) {
    runs.push(
      await trialIn({ ...lecture, seed: 1 }, { algorithm: 'room', hold: 8, maxSlots: 100 }, seed),
    );
  }
  const slots = runs.flatMap((run) => run.slots ?? []);
  const sum = (key: 'listened' | 'missed' | 'falseAlarms') =>
    runs.reduce((count, { channel }) => count + channel[key], 0);
  const wrong = (100 * (sum('missed') + sum('falseAlarms'))) / sum('listened');
  return [
    {
      what: 'room on 30 devices, 100 seeds: valid',
      value: slots.length,
      unit: 'runs',
      atLeast: 99,
    },
    { what: '  median', value: median(slots), unit: 'slots', atMost: 20 },
    { what: `  wrong, of ${sum('listened')} listened slots`, value: wrong, unit: '%' },
  ];
}

async function unevenGains(lecture: Lecture): Promise<Figure> {
  const calibration = await new SoundRig({ ...lecture, gainSpreadDb: 12, seed: 4 }).calibrate();
  const shares = [0, 0.25, 0.5, 0.75, 1].map((reach) => {
    const firm = linksAt(calibration, reach).filter(({ marginal }) => !marginal);
    return (100 * firm.filter(({ oneWay }) => oneWay).length) / Math.max(1, firm.length);
  });
  const what = 'gains 12 dB apart: one-way among firm links, worst reach';
  return { what, value: Math.max(...shares), unit: '%', atMost: 2 };
}

async function latencyStep(lecture: Lecture): Promise<Figure> {
  const counts = [];
  for (const [device, side] of [
    [0, 'outputMs'],
    [0, 'inputMs'],
    [1, 'inputMs'],
  ] as const) {
    for (const stepMs of [40, -40]) {
      const devices = [0, 3].map((xM) => ({ xM, yM: 0, inputMs: 80, outputMs: 80 }));
      const room = new SoundRig({ ...lecture, devices, seed: 5 });
      const { beeps } = await beepsToRecover(room, await room.calibrate(), () => {
        room.devices[device]!.hardware[side] += stepMs;
      });
      counts.push(beeps);
    }
  }
  const what = 'a 40 ms latency step is tracked within, worst of 6 kinds';
  return { what, value: Math.max(...counts), unit: 'beeps', atMost: 10 };
}

const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const lecture: Lecture = {
    devices: 30,
    widthM: 10,
    depthM: 8,
    impulseResponse: await readSound(join(dataFolder, 'rooms/lecture_10m2.wav')),
    noise: await readSound(join(dataFolder, 'noise/babble_cafe.wav')),
    // About as strong as a beep from the far corner.
    noiseDb: -65,
  };
  return [
    ...(await crowd(lecture)),
    await unevenGains(lecture),
    await latencyStep(lecture),
    ...(await elections(lecture)),
  ];
};
export default benchmark;
