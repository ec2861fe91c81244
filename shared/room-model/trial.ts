import { modeFor, signalPlan } from '../acoustics/signal-plan.ts';
import { type Calibration, subsetOf } from '../calibration/fitting/calibrate.ts';
import { layOnSeats, nearestCountOf, nearestGraph } from '../calibration/tuning/neighbours.ts';
import { linksAt, marginsAt } from '../calibration/tuning/reach.ts';
import { tooSlow } from '../calibration/tuning/slot-length.ts';
import { type Graph, linksIn } from '../graph/graph.ts';
import type { Position } from '../graph/scaling.ts';
import { InputError } from '../input-error.ts';
import type { Algorithm } from '../model/algorithm.ts';
import { MemberCrashes } from '../model/member-crashes.ts';
import { planNodes } from '../model/planning.ts';
import type { ChannelCounts, RunRecord } from '../protocol/recording.ts';
import { NO_CHANNEL_USE } from '../protocol/run-view.ts';
import { randomStream, type Seed } from '../random.ts';
import { type Trial, type TrialLimits, TrialScorer } from '../referee/trial-scorer.ts';
import { OfflineRun } from '../simulation/offline-run.ts';
import { graphForTrial } from '../simulation/settings.ts';
import type { TrialSettings } from '../simulation/trial.ts';
import { atOnce } from '../steps.ts';
import { ModelledRun } from './modelled-run.ts';
import type { ModelledRoom } from './room.ts';

/** A slot of samples costs a million times what an ideal one does, so trials are kept short. */
export const ROOM_LIMITS: TrialLimits = { hold: 20, maxSlots: 1000 };

/** From `slot` on, a device is this much slower. */
export interface LatencyStep {
  device: number;
  slot: number;
  inputMs?: number;
  outputMs?: number;
}

export interface RoomTrialSettings extends TrialSettings {
  reach?: number;
  /** A graph, a generator or `near:K`. Left out, the run is in open air. */
  overlay?: string | Graph;
  steps?: LatencyStep[];
}

export interface RoomTrial extends Trial {
  edges: [string, string][];
  /** The seat of each node that is on the map. */
  positions: Record<string, Position>;
  slotMs: number;
  soundMs: number;
  channel: ChannelCounts;
}

/** The graph of a trial, unless it follows from the map. Throws if it does not fit the room. */
export function chosenOverlay(choice: string | Graph, deviceCount: number, seed: Seed) {
  if (nearestCountOf(choice)) return undefined;
  const graph = graphForTrial(choice, seed);
  if (graph.names.length === deviceCount) return graph;
  throw new InputError(
    `The graph has ${graph.names.length} nodes and the room ${deviceCount} devices. Make them equal.`,
  );
}

/**
 * A run's graph if it has lanes, and the device that plays each node. A chosen graph needs them all.
 * Else a device that has a fault or is far slower than the rest is left out, as in a live room.
 */
function assignDevices(
  room: ModelledRoom,
  calibration: Calibration,
  choice: RoomTrialSettings['overlay'],
  seed: Seed,
) {
  const all = [...calibration.devices.keys()];
  const chosen = choice !== undefined && chosenOverlay(choice, all.length, seed);
  if (chosen) {
    const devices = atOnce(layOnSeats(chosen, calibration, randomStream(seed, 'seats')));
    return { overlay: chosen, devices, names: chosen.names };
  }
  const working = all.filter((device) => !calibration.devices[device]!.fault);
  const slow = tooSlow(
    working.map((device) => calibration.devices[device]!.turnAroundMs),
    signalPlan(room.sound.profile, modeFor(choice !== undefined, false, working.length)),
  );
  const devices = working.filter((_, at) => !slow[at]);
  const names = devices.map(String);
  const nearest = nearestCountOf(choice);
  const overlay = nearest
    ? nearestGraph(names, subsetOf(calibration, devices), nearest)
    : undefined;
  return { overlay, devices, names };
}

/** Runs an algorithm once in a calibrated room, judged against its graph or the measured one. */
export async function runRoomTrial(
  room: ModelledRoom,
  wholeRoom: Calibration,
  { algorithm, settings, seed }: { algorithm: Algorithm; settings: RoomTrialSettings; seed: Seed },
  write?: (record: RunRecord) => void,
): Promise<RoomTrial> {
  const {
    hold = ROOM_LIMITS.hold,
    maxSlots = ROOM_LIMITS.maxSlots,
    reach = 1,
    steps = [],
  } = settings;
  const { overlay, devices, names } = assignDevices(room, wholeRoom, settings.overlay, seed);
  const calibration = subsetOf(wholeRoom, devices);
  const { positions } = calibration;
  const plans = planNodes({ rules: settings, algorithm, medium: 'room-model', names, seed });
  const { senderDetection } = plans[0]!.grants;
  const sound = new ModelledRun(room, calibration, {
    reach,
    overlay,
    senderDetection,
    seed,
    devices,
  });
  const { slotMs, soundMs } = sound;
  const links = overlay ? linksIn(overlay) : linksAt(calibration, reach);
  const graph = { clique: false, links, positions, soundMs };
  const marginsDb = overlay ? undefined : marginsAt(calibration, reach);

  const crashes = new MemberCrashes({ rules: settings, names, seed });
  const scorer = new TrialScorer({ hold, maxSlots }, algorithm.problem, crashes.slots);
  let channel = NO_CHANNEL_USE;
  const run = new OfflineRun({ algorithm, names, plans, crashes, graph, marginsDb }, (record) => {
    if (record.type === 'slot') channel = record.channel;
    scorer.add(record);
    write?.(record);
  });
  const hardwareBefore = room.devices.map(({ hardware }) => ({ ...hardware }));
  const earliestEnd = Math.max(0, ...steps.map((step) => step.slot + hold));
  await sound.play(run.players, (slot) => {
    for (const step of steps.filter((one) => one.slot === slot + 1)) {
      room.devices[step.device]!.hardware.inputMs += step.inputMs ?? 0;
      room.devices[step.device]!.hardware.outputMs += step.outputMs ?? 0;
    }
    run.closeSlot(slot, (slot + 1) * slotMs);
    return !scorer.over || slot + 1 < earliestEnd;
  });
  for (const [at, { hardware }] of room.devices.entries())
    Object.assign(hardware, hardwareBefore[at]);

  return {
    ...scorer.result(seed, settings.perNode),
    ...crashes.remarks,
    edges: links.map(({ a, b }) => [names[a]!, names[b]!]),
    positions: Object.fromEntries(
      positions.flatMap((position, node) => (position ? [[names[node], position]] : [])),
    ),
    slotMs,
    soundMs,
    channel,
  };
}
