import { join } from 'node:path';
import { readSound } from '../../server/formats/audio/read.ts';
import { leaderAlgorithm } from '../../shared/algorithms/registry.ts';
import { placeErrorsM } from '../../shared/room-model/map-accuracy.ts';
import { ModelledRoom } from '../../shared/room-model/room.ts';
import { trialSeeds } from '../../shared/simulation/summary.ts';
import { trialIn } from '../support/modelled-rooms.ts';

export interface Hall {
  dataFolder: string;
  devices: number;
  room: string;
  noise: string;
  seed: number;
  runs: number;
  phones?: boolean;
  openAir?: boolean;
}

/** `levels` bears errors, and a longer streak would cost CPU that is better spent on more runs. */
const LIMITS = { hold: 8, maxSlots: 80 };

async function visit({ dataFolder, devices, seed, runs, phones, openAir, ...files }: Hall) {
  const cpuS = () => process.cpuUsage().user / 1e6;
  const depthM = Math.sqrt(2 * devices);
  const room = new ModelledRoom({
    devices,
    seed,
    depthM,
    widthM: 1.25 * depthM,
    impulseResponse: await readSound(join(dataFolder, `rooms/${files.room}.wav`)),
    noise: await readSound(join(dataFolder, `noise/${files.noise}.wav`)),
    noiseDb: -62,
    ...(phones ? { deviceModel: 'phones' } : { gainSpreadDb: 12 }),
  });
  const fromS = cpuS();
  const calibration = await room.calibrate();
  const [readyS, calibrationCpuS] = [room.time.nowS, cpuS() - fromS];
  const settings = {
    ...LIMITS,
    algorithm: openAir
      ? 'room'
      : leaderAlgorithm(calibration.devices.filter(({ fault }) => !fault)),
    overlay: openAir ? undefined : 'near:4',
  };
  const trials = [];
  for (const trialSeed of trialSeeds(seed, runs)) {
    const startS = cpuS();
    const { nodes, slots, slotMs, soundMs, channel } = await trialIn(
      room,
      calibration,
      settings,
      trialSeed,
    );
    trials.push({
      nodes,
      slots,
      slotMs,
      soundMs,
      channel,
      cpuS: calibrationCpuS + cpuS() - startS,
    });
  }
  const seats = room.devices.map(({ hardware }) => [hardware.xM, hardware.yM]);
  const errorsM = placeErrorsM(calibration.positions, seats);
  return { algorithm: settings.algorithm, readyS, errorsM, trials };
}

export type Visit = Awaited<ReturnType<typeof visit>>;

process.stdout.write(JSON.stringify(await visit(JSON.parse(process.argv[2]))));
