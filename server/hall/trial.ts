import { graphForTrial } from '../../shared/beeping/graph/generators.ts';
import { edgesOf, type Graph } from '../../shared/beeping/graph/graph.ts';
import type { Position } from '../../shared/beeping/graph/scaling.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { runRulesSchema } from '../../shared/beeping/model/rules.ts';
import type { ChannelCounts, RecordOf, RunRecord } from '../../shared/beeping/records/recording.ts';
import type { RunRequest } from '../../shared/beeping/records/run-settings.ts';
import { type Trial, withNotes } from '../../shared/beeping/referee/trial-scorer.ts';
import { InputError } from '../../shared/input-error.ts';
import { hundredths } from '../../shared/numbers.ts';
import type { Seed } from '../../shared/random.ts';
import { refusalAsInputError } from '../../shared/refusal.ts';
import type { Run } from '../../shared/room/runs/run.ts';
import { nearestCountOf } from '../../shared/room/survey/links/neighbours.ts';
import { ROOM_LIMITS, type TrialSettings } from '../simulator/trial.ts';
import { latecomersIn } from './audience.ts';
import type { Hall, HallDescription } from './hall.ts';
import { type MapAccuracy, mapAccuracy } from './map-accuracy.ts';
import { gatherTested, offlineHall, type Provenance } from './offline-hall.ts';
import { deviceCountOf } from './sound/hardware.ts';
import { TrialWatch } from './trial-watch.ts';

export interface RoomTrialSetting {
  description: HallDescription;
  /** Draws the devices, their seats and the echo. */
  hallSeed: Seed;
  /** Draws the run, and what the network and the audience do. */
  seed: Seed;
  algorithm: Algorithm;
  settings: TrialSettings;
  /** A graph, a generator or `near:K`. Left out, the run is in open air. */
  overlay?: string | Graph;
  provenance: Provenance;
  air?: 'samples' | 'quick';
}

export interface RoomTrial extends Trial {
  /** The one that ran, which `auto` chooses. */
  algorithm: string;
  /** Otherwise it ran in open air. */
  onLanes: boolean;
  /** These four are as they were at the end. */
  edges: [string, string][];
  /** The seat of each node that is on the map. */
  positions: Record<string, Position>;
  slotMs: number;
  soundMs: number;
  channel: ChannelCounts;
  /** The self-tests and the first roll call. */
  readyAfterS: number;
  /** From Start, with the roll call, to the first stable slot. Null if there was none. */
  startToStableS: number | null;
  /** How long the run stood still in all, once it had begun. */
  heldS: number;
  map: MapAccuracy;
}

/** The devices that are there at Start, unless the audience is restless. */
export function devicesOnTime(description: HallDescription): number[] {
  const late = latecomersIn(description.events ?? []);
  return [...Array(deviceCountOf(description)).keys()].filter((device) => !late.has(device));
}

/** The graph of a trial, unless it follows from the map. Throws if it does not fit the room. */
export function chosenOverlay(choice: string | Graph, description: HallDescription, seed: Seed) {
  if (nearestCountOf(choice)) return undefined;
  const graph = graphForTrial(choice, seed);
  const deviceCount = devicesOnTime(description).length;
  if (graph.names.length === deviceCount) return graph;
  const which = latecomersIn(description.events ?? []).size > 0 ? ' at Start' : '';
  throw new InputError(
    `The graph has ${graph.names.length} nodes and the room ${deviceCount} devices${which}. Make them equal.`,
  );
}

/**
 * One demo in a fresh hall: the phones join, the host presses Start, and the audience does what it
 * does. `write` gets the recording. The hall is returned for whoever wants to look at it.
 */
export async function runRoomTrial(
  setting: RoomTrialSetting,
  write: (record: RunRecord) => void = () => {},
): Promise<{ trial: RoomTrial; hall: Hall }> {
  const { description, hallSeed, seed, algorithm, settings, overlay, provenance, air } = setting;
  const { hold = ROOM_LIMITS.hold, maxSlots = ROOM_LIMITS.maxSlots } = settings;
  const graph = overlay === undefined ? undefined : chosenOverlay(overlay, description, seed);
  const hall = offlineHall(description, {
    seed: hallSeed,
    eventSeed: seed,
    provenance,
    algorithm,
    air,
    allOnTime: graph !== undefined,
    // A phone that bore a vertex's name would be given that vertex, wherever it sat.
    nameOf: (device) => (graph ? `device ${device}` : String(device)),
  });
  const request: RunRequest = {
    ...runRulesSchema.parse({ ...settings, algorithm: algorithm.name }),
    medium: 'acoustic',
    seed,
    graph: graph ? { names: [...graph.names], edges: edgesOf(graph) } : (overlay as string),
  };
  // In the results and the recording, the nodes of a chosen graph bear its names.
  const renamed = (record: RunRecord) =>
    graph && record.type === 'node' ? { ...record, name: graph.names[record.seat]! } : record;

  const selfTestS = await hall.time.run(gatherTested(hall, description));
  const watch = new TrialWatch({ hold, maxSlots }, algorithm.problem);
  const startS = hall.time.nowS;
  let rollCallS = 0;
  const run = await hall.time.run(
    play(hall, request, watch, (record) => {
      if (record.type === 'header') rollCallS = hall.time.nowS - startS;
      if (!watch.over) watch.add(renamed(record));
      write(renamed(record));
    }),
  );

  const { startMs, heldMs } = run.times!;
  const { firstStableAfterS, digest } = watch;
  const { edges, soundMs, channel } = digest.view(run.phase, seed);
  const seated = digest.nodes.flatMap(({ name, seat }) => {
    const position = digest.graph!.positions?.[seat];
    return position ? [[name, position] as const] : [];
  });
  const trial = {
    ...withNotes(watch.scorer.result(seed, settings.perNode), run.phase.notes),
    algorithm: run.phase.algorithm,
    onLanes: digest.header!.sound!.overlay,
    edges,
    positions: Object.fromEntries(seated),
    slotMs: run.phase.slotMs,
    soundMs: soundMs!,
    channel,
    readyAfterS: hundredths(selfTestS + rollCallS),
    startToStableS:
      firstStableAfterS === undefined
        ? null
        : hundredths(startMs / 1000 - startS + firstStableAfterS),
    heldS: hundredths(heldMs / 1000),
    map: accuracyOf(digest.graph!, run, hall),
  };
  return { trial, hall };
}

/** Starts the run, and stops it when the trial is over. What `take` throws ends the trial. */
function play(
  hall: Hall,
  request: RunRequest,
  watch: TrialWatch,
  take: (record: RunRecord) => void,
): Promise<Run> {
  return new Promise((resolve, reject) => {
    const run = refusalAsInputError(() => hall.room.startRun(request));
    let eventsAhead = true;
    void hall.playEvents().then(() => {
      eventsAhead = false;
    });
    run.on('news', (record) => {
      if (record.type !== 'slot') return;
      const someoneComing =
        hall.phones.some(({ busy }) => busy) || run.awaitsNodeAfter(record.slot);
      watch.slotEnded(record.slot, { eventsAhead, someoneComing });
    });
    run.on('record', (record) => {
      try {
        take(record);
      } catch (error) {
        reject(error);
      }
      if (record.type === 'end' && record.error) reject(new InputError(record.error));
      else if (record.type === 'end') resolve(run);
      else if (watch.over) void Promise.resolve().then(() => run.stop());
    });
  });
}

/** Of the phones that take part at the end. */
function accuracyOf({ positions = [], links }: RecordOf<'graph'>, run: Run, hall: Hall) {
  const { states } = run.view;
  const present = run.digest.nodes.flatMap(({ name, seat: index }) => {
    const phone = hall.phones.find((one) => one.name === name && states[name] !== 'away');
    return phone && index < positions.length ? [{ index, hardware: phone.hardware }] : [];
  });
  const linked = new Set(links.flatMap(({ a, b }) => [`${a}-${b}`, `${b}-${a}`]));
  return mapAccuracy(
    present.map(({ index }) => positions[index]),
    present.map(({ hardware }) => [hardware.xM, hardware.yM]),
    (a, b) => linked.has(`${present[a]!.index}-${present[b]!.index}`),
  );
}
