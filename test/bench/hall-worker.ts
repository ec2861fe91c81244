import { join } from 'node:path';
import { readSound } from '../../server/formats/audio/read.ts';
import { placeErrorsM } from '../../server/hall/map-accuracy.ts';
import { runRoomTrial } from '../../server/hall/trial.ts';
import { trialSeeds } from '../../server/simulator/summary.ts';
import { auto } from '../../shared/beeping/algorithms/auto.ts';
import { provenance } from '../support/quick-hall.ts';
import { missedByOwnersDoing, muffledIn } from './hall-causes.ts';

export interface Hall {
  dataFolder: string;
  devices: number;
  room: string;
  noise: string;
  seed: number;
  runs: number;
  /** Phones among their owners, in rows. Left out, ideal devices are scattered in clear sight. */
  phones?: boolean;
  openAir?: boolean;
  /** More keys of a room file. */
  also?: object;
}

/** `levels` bears errors, and a longer streak would cost CPU that is better spent on more runs. */
const LIMITS = { hold: 8, maxSlots: 80 };

const cpuS = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

function namesAtStart(records): Set<string> {
  const firstSlot = records.findIndex(({ type }) => type === 'slot');
  const nodes = records.slice(0, firstSlot).filter(({ type }) => type === 'node');
  return new Set(nodes.map(({ name }) => name));
}

/** Whole demos in one hall, each from the first tap on Join. */
async function visit({ dataFolder, devices, seed, runs, phones, openAir, also, ...files }: Hall) {
  const depthM = Math.sqrt(((phones ? 1.5 : 2.5) * devices) / 1.25);
  const description = {
    devices,
    depthM,
    widthM: 1.25 * depthM,
    impulseResponse: await readSound(join(dataFolder, `rooms/${files.room}.wav`)),
    noise: await readSound(join(dataFolder, `noise/${files.noise}.wav`)),
    noiseDb: -62,
    ...(phones ? { deviceModel: 'phones', bodies: true, seats: 'rows' } : { gainSpreadDb: 12 }),
    ...also,
  };
  const trials = [];
  for (const trialSeed of trialSeeds(seed, runs)) {
    const fromS = cpuS();
    const records = [];
    const setting = {
      description,
      hallSeed: seed,
      seed: trialSeed,
      algorithm: auto,
      settings: LIMITS,
      overlay: openAir ? undefined : 'near:4',
      provenance,
    };
    const { trial, hall } = await runRoomTrial(setting, (record) => records.push(record));
    const { states } = hall.room.runs.latest.view;
    const present = hall.phones.filter(({ page }) => page);
    const playing = present.filter(({ name }) => (states[name] ?? 'away') !== 'away');
    const errorsM = placeErrorsM(
      playing.map(({ name }) => trial.positions[name]),
      playing.map(({ hardware }) => [hardware.xM, hardware.yM]),
    );
    const early = namesAtStart(records);
    const placed = playing.filter(({ name }) => trial.positions[name]);
    const latecomerErrorsM = errorsM.filter((_, at) => !early.has(placed[at].name));
    const muffled = muffledIn(hall);
    const watching = present.filter((phone) => !playing.includes(phone));
    const counts = {
      present: present.length,
      playing: playing.length,
      watchingMuffled: watching.filter(({ name }) => muffled.has(name)).length,
      // The recording may go on for a few slots after the trial.
      missedByOwners: missedByOwnersDoing(
        records.filter(({ channel }) => !channel || channel.listened <= trial.channel.listened),
        hall,
      ),
    };
    const errors = { errorsM, latecomerErrorsM };
    trials.push({ ...trial, ...counts, ...errors, cpuS: cpuS() - fromS, demoS: hall.time.nowS });
  }
  return { noise: files.noise, trials };
}

export type Visit = Awaited<ReturnType<typeof visit>>;

process.stdout.write(JSON.stringify(await visit(JSON.parse(process.argv[2]))));
