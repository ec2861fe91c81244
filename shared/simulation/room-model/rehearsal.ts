import { modeFor, signalPlan } from '../../acoustics/signal-plan.ts';
import { type Calibration, subsetOf } from '../../calibration/calibrate.ts';
import { layOnSeats, nearestCountOf, nearestGraph } from '../../calibration/neighbours.ts';
import { linksAt, marginsAt } from '../../calibration/reach.ts';
import { tooSlow } from '../../calibration/slot-length.ts';
import { edgesOf, type Graph } from '../../graph/graph.ts';
import type { Position } from '../../graph/scaling.ts';
import { InputError } from '../../input-error.ts';
import { SlotLoop } from '../../node/slot-loop.ts';
import { type NodeState, wakes } from '../../node/state.ts';
import type { ChannelCounts } from '../../protocol/recording.ts';
import type { Report } from '../../protocol/report.ts';
import { NO_CHANNEL_USE } from '../../protocol/run-view.ts';
import { randomStream } from '../../random.ts';
import { SlotJudge } from '../../referee/slot-judge.ts';
import { atOnce } from '../../steps.ts';
import { planNodes, type RunRules } from '../adversary.ts';
import { graphForTrial } from '../simulate.ts';
import { ModelledRun } from './modelled-run.ts';
import type { ModelledRoom } from './room.ts';

/** A slot of samples costs a million times what an ideal one does, so trials are kept short. */
export const ROOM_DEFAULTS = { hold: 20, maxSlots: 1000 };

/** From `slot` on, a device is this much slower. */
export interface LatencyStep {
  device: number;
  slot: number;
  inputMs?: number;
  outputMs?: number;
}

export interface RehearsalSettings extends RunRules {
  /** The stable streak that ends the run. */
  hold: number;
  /** The run fails if no such streak begins within so many slots of the last scheduled event. */
  maxSlots: number;
  reach?: number;
  /** A graph, a generator or `near:K`. Left out, the run is in open air. */
  overlay?: string | Graph;
  steps?: LatencyStep[];
}

export interface Rehearsal {
  seed: number;
  /** From the last wake, join or crash (as 1) to the start of the stable streak. Null if it failed. */
  slots: number | null;
  /** Those that took part. */
  nodes: number;
  mis: string[];
  edges: [string, string][];
  /** The seat of each node that is on the map. */
  positions: Record<string, Position>;
  slotMs: number;
  soundMs: number;
  channel: ChannelCounts;
}

/** The graph of a trial, unless it follows from the map. Throws if it does not fit the room. */
export function chosenOverlay(choice: string | Graph, deviceCount: number, seed: number) {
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
function seat(
  room: ModelledRoom,
  calibration: Calibration,
  { overlay: choice }: RehearsalSettings,
  seed: number,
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
export async function rehearse(
  room: ModelledRoom,
  wholeRoom: Calibration,
  settings: RehearsalSettings,
  seed: number,
): Promise<Rehearsal> {
  const { hold, maxSlots, reach = 1, steps = [] } = settings;
  const { overlay, devices, names } = seat(room, wholeRoom, settings, seed);
  const calibration = subsetOf(wholeRoom, devices);
  const links = overlay
    ? edgesOf(overlay).map(([a, b]) => ({ a, b }))
    : linksAt(calibration, reach);
  const plans = planNodes(settings, names, seed);
  const { senderDetection } = plans[0]!.grants;
  const run = new ModelledRun(room, calibration, {
    reach,
    overlay,
    senderDetection,
    seed,
    devices,
  });
  const hardwareBefore = room.devices.map(({ hardware }) => ({ ...hardware }));

  // Nodes keep their own pace, so the referee reads each slot's choices and states from here.
  const histories = plans.map((): { beeps: boolean; state: NodeState }[] => []);
  const players = plans.map((plan, node) => {
    const loop = new SlotLoop(plan);
    const history = histories[node]!;
    const joined = () => history.length >= plan.firstSlot;
    let beeps = false;
    return {
      beeps(slot: number) {
        beeps = joined() && loop.beeps(slot);
        return beeps;
      },
      finish(heard: boolean | null) {
        if (joined()) loop.finish(heard);
        history.push({ beeps, state: joined() ? loop.state : 'away' });
      },
    };
  });

  const judge = new SlotJudge(senderDetection);
  judge.setGraph(names, links, overlay ? undefined : marginsAt(calibration, reach));
  let origin = Math.max(...plans.flatMap((plan) => [plan.firstSlot, plan.crashSlot ?? 0]));
  const lastScheduled = Math.max(origin, ...plans.map((plan) => plan.wakeSlot ?? 0));
  const earliestEnd = Math.max(0, ...steps.map((step) => step.slot + hold));
  let stableFrom: number | undefined;
  let states = plans.map((): NodeState => 'asleep');
  let channel = NO_CHANNEL_USE;
  await run.play(players, (slot, exchanges) => {
    for (const step of steps.filter((one) => one.slot === slot + 1)) {
      room.devices[step.device]!.hardware.inputMs += step.inputMs ?? 0;
      room.devices[step.device]!.hardware.outputMs += step.outputMs ?? 0;
    }
    const reports = exchanges.map(({ sent, heard }, node): Report => {
      const { beeps, state } = histories[node]![slot]!;
      const action = !beeps ? 'listen' : sent ? 'beep' : 'skipped';
      return { slot, action, state, heard: state === 'away' ? null : heard };
    });
    if (slot > origin && reports.some(({ state }, node) => wakes(states[node]!, state)))
      origin = slot;
    states = reports.map(({ state }) => state);
    const record = judge.judge({ slot, timeMs: (slot + 1) * run.slotMs, states, reports });
    channel = record.channel;
    const stable = record.verdict.stableAtSlot !== null;
    stableFrom = stable && slot >= origin ? (stableFrom ?? slot) : undefined;
    if (stableFrom === undefined) return slot + 1 < lastScheduled + maxSlots;
    return slot + 1 < Math.max(stableFrom + hold, earliestEnd);
  });
  for (const [node, { hardware }] of room.devices.entries()) {
    Object.assign(hardware, hardwareBefore[node]);
  }

  return {
    seed,
    slots: stableFrom === undefined ? null : stableFrom - origin + 1,
    nodes: names.length,
    mis: names.filter((_, node) => states[node] === 'mis'),
    edges: links.map(({ a, b }) => [names[a]!, names[b]!]),
    positions: Object.fromEntries(
      calibration.positions.flatMap((position, node) =>
        position ? [[names[node], position]] : [],
      ),
    ),
    slotMs: run.slotMs,
    soundMs: run.soundMs,
    channel,
  };
}
