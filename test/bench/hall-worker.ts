import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readSound } from '../../server/formats/audio/read.ts';
import { placeErrorsM } from '../../server/hall/map-accuracy.ts';
import { runRoomTrial } from '../../server/hall/trial.ts';
import { trialSeeds } from '../../server/simulator/summary.ts';
import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { provenance } from '../support/quick-hall.ts';
import { lectureHall, smallGroup } from './baseline-rooms.ts';
import { missedByOwnersDoing, muffledIn } from './hall-causes.ts';

export interface Hall {
  dataFolder: string;
  devices: number;
  /** One of the baseline's. Left out, the hall has a measured `room` and a recorded `noise`. */
  baseline?: 'smallGroup' | 'lectureHall';
  room?: string;
  noise?: string;
  seed: number;
  runs: number;
  /** Phones among their owners, in rows. Left out, ideal devices are scattered in clear sight. */
  phones?: boolean;
  openAir?: boolean;
  /** Left out, `near:4`. */
  graph?: string;
  algorithm?: string;
  /** Of the run, beside its algorithm and graph. */
  settings?: object;
  /** Where to save what the fits were given, beside the truth. */
  saveAs?: string;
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

async function measuredHall({ dataFolder, devices, phones, room, noise }: Hall) {
  const depthM = Math.sqrt(((phones ? 1.5 : 2.5) * devices) / 1.25);
  return {
    devices,
    depthM,
    widthM: 1.25 * depthM,
    impulseResponse: await readSound(join(dataFolder, `rooms/${room}.wav`)),
    noise: await readSound(join(dataFolder, `noise/${noise}.wav`)),
    noiseDb: -62,
    ...(phones ? { deviceModel: 'phones', bodies: true, seats: 'rows' } : { gainSpreadDb: 12 }),
  };
}

/** Each kept call, with the true devices in its order. They are as they were at Start. */
function callsWithTruth(hall, description) {
  return hall.room.survey.calls.map(({ devices, ...call }) => ({
    ...call,
    truth: devices.map(({ name }) => ({
      ...description.devices[name],
      upset: hall.events.some(({ device }) => String(device) === name),
    })),
  }));
}

/** Whole demos in one hall, each from the first tap on Join. */
export default async function visit(task: Hall) {
  const { seed, runs, openAir, algorithm = 'auto', baseline, noise, saveAs } = task;
  const describe = { smallGroup, lectureHall }[baseline] ?? measuredHall;
  const description = { ...(await describe(task)), ...task.also };
  const trials = [];
  for (const trialSeed of trialSeeds(seed, runs)) {
    const fromS = cpuS();
    const records = [];
    const setting = {
      description,
      hallSeed: seed,
      seed: trialSeed,
      algorithm: findAlgorithm(algorithm),
      settings: { ...LIMITS, ...task.settings },
      overlay: openAir ? undefined : (task.graph ?? 'near:4'),
      provenance,
    };
    const { trial, hall } = await runRoomTrial(setting, (record) => records.push(record));
    if (saveAs) await writeFile(saveAs, JSON.stringify(callsWithTruth(hall, description)));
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
  return { noise, trials };
}

export type Visit = Awaited<ReturnType<typeof visit>>;
