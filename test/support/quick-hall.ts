import { gatherTested, offlineHall } from '../../server/hall/offline-hall.ts';
import { runRequestSchema } from '../../shared/beeping/records/run-settings.ts';
import { waitUntil } from '../../shared/clock/clock.ts';

export const provenance = {
  product: 'test',
  newEntry: (() => {
    let count = 0;
    return () => ({ id: `run-${count++}`, startedAt: '2026-01-01T00:00:00.000Z' });
  })(),
};

/** Devices in a row with ever wider gaps, so that each has one nearest, and all equally quick. */
export function row(count: number, changes = {}) {
  return Array.from({ length: count }, (_, device) => ({
    xM: device * (1 + device / 20),
    yM: device % 2 === 0 ? 0 : 0.6,
    outputMs: 50,
    inputMs: 50,
    ...changes[device],
  }));
}

/** The real room and phones in virtual time, on the quick air unless told otherwise, with all joined. */
export async function openHall(description, setting = {}) {
  const hall = offlineHall(description, { seed: 1, air: 'quick', provenance, ...setting });
  const { time, room, phones } = hall;
  /** When each roll call began. */
  const rollCallsS = [];
  let calling = false;
  room.lobby.on('change', () => {
    const now = room.survey.state === 'running';
    if (now && !calling) rollCallsS.push(time.nowS);
    calling = now;
  });
  /** The names in each short call. */
  const shortCalls = [];
  const callBriefly = room.survey.callBriefly.bind(room.survey);
  room.survey.callBriefly = (order) => {
    shortCalls.push(order.newcomers.map(({ name }) => name));
    return callBriefly(order);
  };
  await time.run(gatherTested(hall, description));

  async function until(holds, withinS = 120) {
    const held = await time.run(waitUntil(time.serverClock, holds, 1000 * withinS));
    if (!held) throw new Error(`Not within ${withinS} s: ${holds}`);
  }

  return {
    ...hall,
    rollCallsS,
    shortCalls,
    until,
    pass: (seconds: number) => time.run(time.until(time.nowS + seconds)),
    /** Begins a deed, and does not wait for its end. */
    have: (device, does: string, details = {}) => void phones[device].perform({ does, ...details }),
    screenOf: (device) => phones[device].page.phone.activity.value,
    /** Presses Start. */
    start(request = {}) {
      const run = room.startRun(runRequestSchema.parse({ algorithm: 'auto', seed: 1, ...request }));
      const [records, news] = [[], []];
      run.on('record', (record) => records.push(record));
      run.on('news', (record) => news.push(record));
      const eventsOver = hall.playEvents();
      return Object.assign(run, {
        records,
        news,
        eventsOver,
        untilStable: () => until(() => run.view.stableAtSlot !== null),
        livesOf: (name) => records.filter((one) => one.type === 'node' && one.name === `${name}`),
      });
    },
  };
}
