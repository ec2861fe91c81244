import { DEEDS, drawDeed } from '../../server/hall/audience.ts';
import { levels } from '../../shared/beeping/algorithms/levels.ts';
import { randomStream, shuffled } from '../../shared/random.ts';

/** Things happen for this long after Start. */
const BUSY_S = 45;
const FAR_M = 30;

/** Stands for a user's own algorithm, whose faults the room treats differently. */
export const ownAlgorithm = { ...levels, name: 'own' };

/** All that is drawn for one demo: the hall, the run, and what the audience and the host do. */
export function drawScript(seed: number) {
  const random = randomStream(seed, 'script');
  const below = (count: number) => Math.floor(random() * count);
  const pick = (weights: Record<string, number>) => {
    const lots = Object.entries(weights).flatMap(([lot, weight]) => Array(weight).fill(lot));
    return lots[below(lots.length)];
  };

  const count = 10 + below(51);
  const depthM = Math.sqrt(1.2 * count);
  const floor = { widthM: 1.25 * depthM, depthM };
  const devices = Array.from({ length: count }, () => ({
    reopeningSpreadMs: 80 * below(2),
    gainDropDb: 0,
  }));
  const graph = pick({ 'near:4': 10, 'near:2': 3, '': 3, ring: 2, grid: 1 }) || undefined;
  const algorithm = pick({ auto: 12, room: 3, levels: 2, own: 2, luby: 1 });
  const onlyStalls = random() < 0.15;

  // Most things befall a few phones, so that one often comes in the middle of another.
  const order = shuffled([...devices.keys()], random);
  const unlucky = order.slice(0, 5);
  const late = onlyStalls ? [] : order.slice(5, 5 + below(5));
  const someone = () => (random() < 0.5 ? unlucky[below(unlucky.length)] : below(count));
  const deaf = pick({ nobody: 5, latecomer: 3, early: 1 });
  if (deaf === 'early') devices[order.at(-1)].gainDropDb = 30;
  if (deaf === 'latecomer' && late.length > 0) devices[late[0]].gainDropDb = 30;

  const events = late.map((device) => ({ atS: BUSY_S * random() ** 2, device, does: 'join' }));
  const deeds = onlyStalls ? ['stall'] : DEEDS.filter((does) => does !== 'move');
  for (let left = 2 + below(9); left > 0; left--) {
    const event = { atS: BUSY_S * random(), device: someone(), ...drawDeed(deeds, floor, random) };
    // A first join would make its phone a latecomer. These are phones that come back.
    if (event.does === 'join') events.push({ ...event, atS: event.atS / 2, does: 'leave' });
    if (event.does === 'stall' && !onlyStalls && random() < 0.15) event.forS = 15 + 25 * random();
    events.push(event);
  }
  const mover = !onlyStalls && random() < 0.25 ? order.at(-2) : undefined;
  if (mover !== undefined) {
    const to = { xM: floor.widthM + FAR_M, yM: depthM * random() };
    events.push({ atS: BUSY_S * random(), device: mover, does: 'move', ...to });
  }

  const kinds = {
    pause: 4,
    pace: 2,
    crash: 3,
    remove: 2,
    'roll-call': 4,
    moved: 2,
    'audio-throws': 3,
  };
  const actions = Array.from({ length: onlyStalls ? 0 : below(5) }, () => ({
    kind: pick(kinds),
    atS: BUSY_S * random(),
    forS: 1 + 12 * random(),
    device: someone(),
  }));

  return {
    description: { devices, ...floor, network: pick({ venue: 2, perfect: 1 }), events },
    request: { algorithm, graph, seed },
    actions,
    mover,
    onlyStalls,
    callsRollFirst: random() < 0.2,
    /** A stall that begins so long after each hold does, or as the timetable goes on again. */
    stallInHold: { device: someone(), afterS: 10 * random() ** 3, forS: 1 + 9 * random() },
    /** From the host's own roll call, which may still be under way. */
    startsAfterS: 12 * random(),
  };
}

export type Script = ReturnType<typeof drawScript>;
