import { distanceBetween, type Position } from '../../shared/beeping/graph/scaling.ts';
import { randomStream } from '../../shared/random.ts';
import { SOUND_M_PER_S } from '../../shared/room/survey/fit/ranges.ts';
import { profiles } from '../../shared/sound/beep/profile.ts';
import { planRollCall } from '../../shared/sound/measuring/roll-call-plan.ts';
import { readyNode } from './room.ts';

/** Seats at random, with 2.5 m² for each. */
export function scatteredSeats(count: number, seed = 1): Position[] {
  const random = randomStream(seed, 'seats');
  const depthM = Math.sqrt(2 * count);
  return Array.from({ length: count }, () => [1.25 * depthM * random(), depthM * random()]);
}

/** The self-tests and the plan of a roll call among so many like devices. */
export function rollCallOf(count: number) {
  const selfTests = Array(count).fill({ roundTripMs: 100, schedulingMs: 20 });
  const roundTripsMs = Array(count).fill(100);
  const plan = planRollCall({
    profile: profiles.audible,
    volume: 0.7,
    roundTripsMs,
    startMs: 0,
  });
  return { selfTests, plan };
}

/** What a listener reports of a roll call in a room without echo or noise. */
export function reportAmong(seats: readonly Position[], listener: number, { callers }) {
  const arrivals = callers.map((caller) => {
    const metres = Math.max(0.1, distanceBetween(seats[caller], seats[listener]));
    const delayMs = 100 + (1000 * (metres - 0.1)) / SOUND_M_PER_S;
    return { delayMs, gainDb: -40 - 20 * Math.log10(metres) };
  });
  return { arrivals, floorDb: -90, floorWhilePlayingDb: -90 };
}

/** Nodes on real sockets that answer roll calls as if from these seats, in the order of joining. */
export function seatedNodes(joinUrl: string, seats: Position[]) {
  const nodes = [];
  return {
    async join(name?: string, changes = {}) {
      const report = (plan, index) => ({
        ...reportAmong(seats, index, plan),
        ...changes,
      });
      nodes.push(await readyNode(joinUrl, name, { report }));
      return nodes.at(-1);
    },
    close() {
      for (const { close } of nodes) close();
    },
  };
}

/** The calibration of some of the devices, renumbered in the order given. */
export function subsetOf(calibration, devices: readonly number[]) {
  return {
    devices: devices.map((device) => calibration.devices[device]),
    levelsDb: devices.map((from) => devices.map((to) => calibration.levelsDb[from][to] ?? null)),
    positions: devices.map((device) => calibration.positions[device] ?? null),
  };
}
