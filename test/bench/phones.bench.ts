import { slotsLostToJump } from '../support/modelled-rooms.ts';
import { SoundRig } from '../support/sound-rig.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';
import { channelFigure, channelTotal, electionFigures, SETTINGS, visitAll } from './halls.ts';

const DEVICES = 60;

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

/** The halls of `hall`, with the faults of real phones. */
const benchmark: Benchmark = async ({ dataFolder }) => {
  if (!dataFolder) throw new CannotRun('It needs --data, with rooms/ and noise/.');
  const halls = Object.values(SETTINGS)
    .flat()
    .map((hall, at) => ({ ...hall, dataFolder, devices: DEVICES, seed: 101 + at, phones: true }));
  const near = await visitAll(halls.map((hall) => ({ ...hall, runs: 3 })));
  const open = await visitAll(halls.map((hall) => ({ ...hall, runs: 1, openAir: true })));
  const figures = [await jump()];
  for (const [kind, { length }] of Object.entries(SETTINGS)) {
    const visits = near.splice(0, length);
    const nodes = visits.reduce((sum, { trials }) => sum + trials[0].nodes, 0);
    figures.push(
      {
        what: `${DEVICES} phones on near:4, ${kind} rooms: take part`,
        value: (100 * nodes) / DEVICES / length,
        unit: '%',
        atLeast: 95,
      },
      channelFigure(visits, 0.3),
      { what: '  slots reported as unheard', value: unheardPercent(visits), unit: '%' },
      ...electionFigures(visits, { elect: 98 }),
      { ...channelFigure(open.splice(0, length), 0.1), what: '  in open air at full reach: wrong' },
    );
  }
  return figures;
};

function unheardPercent(visits): number {
  const unheard = channelTotal(visits, 'deaf');
  return (100 * unheard) / (unheard + channelTotal(visits, 'listened'));
}

export default benchmark;
