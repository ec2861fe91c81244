import { z } from 'zod';
import { InputError } from '../../../shared/input-error.ts';
import { MAX_LANES } from '../../../shared/sound/beep/signal-plan.ts';
import { AUDIENCES, latecomersIn } from '../../hall/audience.ts';
import type { HallDescription } from '../../hall/hall.ts';
import { NETWORKS } from '../../hall/network/wifi.ts';
import { floorOf, type Hardware } from '../../hall/sound/hardware.ts';
import { flightM, type MeasuredPath } from '../../hall/sound/measured-paths.ts';
import { SEAT_LAYOUTS } from '../../hall/sound/seats.ts';
import { readSound } from '../audio/read.ts';
import type { Field } from './mistakes.ts';
import { loadProfile } from './profiles.ts';
import { readResponse } from './response-file.ts';
import { SettingsFile } from './settings-file.ts';

const MAX_DEVICES = MAX_LANES;
/** What a difference in height, or a way round an obstacle, may add to a path. */
const DETOUR_M = 2;

const within = (least: number, most: number) => z.number().min(least).max(most).optional();

const hardwareSchema = z.strictObject({
  xM: within(0, 100),
  yM: within(0, 100),
  sampleRate: z.int().min(8000).max(192_000).optional(),
  outputMs: within(0, 1000),
  inputMs: within(0, 1000),
  speakerDb: within(-200, 40),
  microphoneDb: within(-200, 40),
  driftPpm: within(-1000, 1000),
  clockErrorMs: within(-100, 100),
  clipsAt: within(0.01, 1),
  speakerResponse: z.string().optional(),
  microphoneResponse: z.string().optional(),
  selfDb: within(-60, 60),
  gainDropDb: within(0, 100),
  gainRecoveryDbPerS: within(0.1, 10_000),
});

const stepSchema = z.strictObject({
  device: z.int().min(0),
  slot: z.int().min(1).max(100_000),
  inputMs: within(-200, 200),
  outputMs: within(-200, 200),
});

/** An hour of a demo is hours of computing. */
const MOST_EVENT_S = 3600;
const metres = z.number().min(0).max(100);
const whenAndWho = { atS: z.number().min(0).max(MOST_EVENT_S), device: z.int().min(0) };

const eventSchema = z.discriminatedUnion('does', [
  z.strictObject({ ...whenAndWho, does: z.enum(['join', 'leave', 'reload', 'pocket']) }),
  z.strictObject({
    ...whenAndWho,
    does: z.enum(['lock', 'stall']),
    forS: z.number().min(0).max(MOST_EVENT_S),
  }),
  z.strictObject({ ...whenAndWho, does: z.literal('move'), xM: metres, yM: metres }),
]);

const pathSchema = z.strictObject({
  between: z.tuple([z.int().min(0), z.int().min(0)]),
  impulseResponse: z.string(),
});

const roomSchema = z.strictObject({
  devices: z.union(
    [z.int().min(1).max(MAX_DEVICES), z.array(hardwareSchema).min(1).max(MAX_DEVICES)],
    {
      error: `Give a count from 1 to ${MAX_DEVICES}, or a list of devices`,
    },
  ),
  deviceModel: z.enum(['ideal', 'phones']).optional(),
  widthM: within(0, 100),
  depthM: within(0, 100),
  seats: z.enum(SEAT_LAYOUTS).optional(),
  gainSpreadDb: within(0, 40),
  rt60S: within(0, 5),
  criticalDistanceM: within(0.1, 100),
  bodies: z.boolean().optional(),
  impulseResponse: z.string().optional(),
  paths: z.array(pathSchema).optional(),
  noise: z.string().optional(),
  noiseDb: within(-200, 0),
  profile: z.string().optional(),
  volume: within(0.01, 1),
  reach: within(0, 1),
  steps: z.array(stepSchema).optional(),
  network: z.enum(NETWORKS).optional(),
  audience: z.enum(AUDIENCES).optional(),
  events: z.array(eventSchema).optional(),
});

export interface LoadedRoom {
  count: number;
  description: HallDescription;
}

/** A room for the room model: a count of devices, a YAML or JSON file, or what such a file holds. */
export type RoomChoice = string | number | z.input<typeof roomSchema>;

export async function loadRoom(source: RoomChoice): Promise<LoadedRoom> {
  if (typeof source === 'number' || (typeof source === 'string' && /^\d+$/.test(source))) {
    const count = Number(source);
    if (Number.isInteger(count) && count >= 1 && count <= MAX_DEVICES)
      return { count, description: { devices: count } };
    throw new InputError(`A room has 1 to ${MAX_DEVICES} devices, not ${source}.`);
  }
  const file =
    typeof source === 'string'
      ? await SettingsFile.read(source, 'room')
      : SettingsFile.of(source, 'room');
  const { impulseResponse, noise, profile, paths = [], ...room } = file.parse(roomSchema);
  const count = typeof room.devices === 'number' ? room.devices : room.devices.length;
  function requireDevice(field: Field, device: number): void {
    if (device < count) return;
    throw file.mistake(field, `There is no device ${device}: they run from 0 to ${count - 1}.`);
  }
  for (const list of ['steps', 'events'] as const) {
    for (const [index, { device }] of (room[list] ?? []).entries()) {
      requireDevice([list, index, 'device'], device);
    }
  }
  for (const [index, { between }] of paths.entries()) {
    requireDevice(['paths', index, 'between'], Math.max(...between));
  }
  if (latecomersIn(room.events ?? []).size === count) {
    throw file.mistake(['events'], 'Every device joins late. At least one must be there at Start.');
  }
  const sound = (field: string, path?: string) =>
    path === undefined ? undefined : file.at([field], () => readSound(file.beside(path)));
  return {
    count,
    description: {
      ...room,
      devices:
        typeof room.devices === 'number' ? room.devices : await withResponses(room.devices, file),
      impulseResponse: await sound('impulseResponse', impulseResponse),
      paths: await readPaths(paths, longestPathM(room), file),
      noise: await sound('noise', noise),
      profile:
        profile === undefined
          ? undefined
          : await file.at(['profile'], () => loadProfile(profile, file)),
    },
  };
}

/** From one corner to the other, of the floor or of the devices that stand beyond it. */
function longestPathM(
  room: Pick<z.infer<typeof roomSchema>, 'devices' | 'widthM' | 'depthM'>,
): number {
  const { widthM, depthM } = floorOf({ widthM: room.widthM, depthM: room.depthM });
  const devices = typeof room.devices === 'number' ? [] : room.devices;
  const farthestM = (axis: 'xM' | 'yM') =>
    Math.max(0, ...devices.map((device) => device[axis] ?? 0));
  const floorM = Math.hypot(Math.max(widthM, farthestM('xM')), Math.max(depthM, farthestM('yM')));
  return floorM + DETOUR_M;
}

async function readPaths(paths: z.infer<typeof pathSchema>[], mostM: number, file: SettingsFile) {
  const loaded: MeasuredPath[] = [];
  for (const [index, { between, impulseResponse: path }] of paths.entries()) {
    const [a, b] = between;
    const pairField = ['paths', index, 'between'];
    if (a === b) throw file.mistake(pairField, 'A path lies between two different devices.');
    if (loaded.some((other) => other.between.includes(a) && other.between.includes(b))) {
      throw file.mistake(
        pairField,
        `Devices ${a} and ${b} have a path already. It holds both ways.`,
      );
    }
    const fileField = ['paths', index, 'impulseResponse'];
    const impulseResponse = await file.at(fileField, () => readSound(file.beside(path)));
    const pathM = flightM(impulseResponse);
    if (pathM > mostM) {
      throw file.mistake(
        fileField,
        `${path} starts with a silence in which sound travels ${Math.round(pathM)} m, and no path in this room is over ${Math.round(mostM)} m. Cut the file so that it starts at the moment of playing, or give the room's widthM and depthM.`,
      );
    }
    loaded.push({ between, impulseResponse });
  }
  return loaded;
}

async function withResponses(devices: z.infer<typeof hardwareSchema>[], file: SettingsFile) {
  const loaded: Partial<Hardware>[] = [];
  for (const [index, { speakerResponse, microphoneResponse, ...device }] of devices.entries()) {
    const hardware: Partial<Hardware> = device;
    for (const [field, path] of [
      ['speakerResponse', speakerResponse],
      ['microphoneResponse', microphoneResponse],
    ] as const) {
      if (path === undefined) continue;
      hardware[field] = await file.at(['devices', index, field], () =>
        readResponse(file.beside(path)),
      );
    }
    loaded.push(hardware);
  }
  return loaded;
}
