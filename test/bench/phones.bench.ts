import { slotsLostToJump } from '../support/modelled-rooms.ts';
import { SoundRig } from '../support/sound-rig.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';
import { channelFigures, heldOutHalls, visitAll } from './halls.ts';

const DEVICES = 60;
const HALLS = 10;

async function jump(): Promise<Figure> {
  const lost = [];
  for (const overlay of [undefined, 'path:2']) {
    for (const jumpMs of [200, -200]) {
      for (const everySlots of [1, 2, 4]) {
        const devices = [0, 3].map((xM) => ({ xM, yM: 0, inputMs: 210, outputMs: 80 }));
        const room = new SoundRig({ devices, rt60S: 0.7, noiseDb: -62, seed: 101 });
        lost.push(await slotsLostToJump(room, { overlay, jumpMs, everySlots }));
      }
    }
  }
  const what = `a listener's latency jumps by 200 ms: lost, worst of ${lost.length}`;
  return { what, value: Math.max(...lost), unit: 'slots', atMost: 3 };
}

/** Phones among their owners in open air, at full reach, where there is one member for all to hear. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const hall = { dataFolder, devices: DEVICES, runs: 1, phones: true, openAir: true };
  const visits = await visitAll(heldOutHalls(HALLS, 101).map((one) => ({ ...one, ...hall })));
  const trials = visits.flatMap((visit) => visit.trials);
  const playing = trials.reduce((sum, trial) => sum + trial.playing, 0);
  return [
    await jump(),
    {
      what: `${DEVICES} phones in open air, ${HALLS} halls: take part`,
      value: (100 * playing) / DEVICES / HALLS,
      unit: '%',
      atLeast: 92,
    },
    ...channelFigures(visits, 0.2),
    {
      what: '  runs that elect',
      value: trials.filter(({ slots }) => slots !== null).length,
      unit: 'runs',
      atLeast: HALLS,
    },
  ];
};

export default benchmark;
