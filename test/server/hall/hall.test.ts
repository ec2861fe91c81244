import { expect, test } from 'vitest';
import { DEEDS, latecomersIn, restlessEvents } from '../../../server/hall/audience.ts';
import { mapAccuracy } from '../../../server/hall/map-accuracy.ts';
import { randomStream } from '../../../shared/random.ts';
import { trialIn } from '../../support/modelled-rooms.ts';
import { openHall, row } from '../../support/quick-hall.ts';

const RULES = { algorithm: 'auto', overlay: 'near:3', hold: 8, air: 'quick' };
const trialWith = (events, more = {}) =>
  trialIn({ devices: row(8), events, seed: 1 }, { ...RULES, ...more }, 1);

test.each(['quick', 'samples'])('the same seed gives the same demo on the %s air', async (air) => {
  const hall = { devices: 5, rt60S: 0.1, network: 'venue', audience: 'restless', seed: 1 };
  async function demo(seed: number) {
    const records = [];
    const trial = await trialIn(hall, { ...RULES, air }, seed, (record) => records.push(record));
    return { trial, records: records.slice(1) };
  }
  const first = await demo(1);
  expect(await demo(1)).toEqual(first);
  expect((await demo(2)).records).not.toEqual(first.records);
});

test('a still hall reports the time from Start, and no time held', async () => {
  const { slots, slotMs, startToStableS, heldS } = await trialWith([]);
  // Notice, the calls, the check of duplex, and notice of the run.
  const rollCallS = 0.9 + 4.4 + 0.7;
  expect(startToStableS).toBeCloseTo(rollCallS + (slots * slotMs) / 1000, 0);
  expect(heldS).toBe(0);
});

test('a trial lasts until it is stable after the last event, and gives the graph at the end', async () => {
  const still = await trialWith([]);
  const trial = await trialWith([{ atS: 60, device: 3, does: 'leave' }]);
  expect(trial.startToStableS).toBe(still.startToStableS);
  expect(trial.simulatedSlots * trial.slotMs).toBeGreaterThan(55_000);
  expect(trial.slots).toBeLessThan(20);
  expect(trial.relapsed).toBe(false);
  expect(trial.edges.flat()).not.toContain('3');
});

test('a trial waits for its latecomer, who costs no time', async () => {
  const trial = await trialWith([{ atS: 30, device: 7, does: 'join' }]);
  expect(trial.nodes).toBe(8);
  expect(trial.heldS).toBe(0);
});

test('a stall changes none of the figures but the length of the trial', async () => {
  const figures = ({ slots, mis, startToStableS, relapsed, channel }) => ({
    slots,
    mis,
    startToStableS,
    relapsed,
    wrong: channel.missed + channel.falseAlarms,
  });
  const stalled = await trialWith([{ atS: 8, device: 2, does: 'stall', forS: 10 }]);
  expect(figures(stalled)).toEqual(figures(await trialWith([])));
});

test('a chosen graph must fit the devices that are there at Start, and names the nodes', async () => {
  const late = [{ atS: 1, device: 7, does: 'join' }];
  await expect(trialWith(late, { overlay: 'ring:8' })).rejects.toThrow('7 devices at Start');
  const { edges } = await trialWith(late, { overlay: 'path:7' });
  expect(edges).toEqual([0, 1, 2, 3, 4, 5].map((node) => [`${node}`, `${node + 1}`]));
});

test('a restless audience does everything, and leaves most phones alone', () => {
  const devices = [...Array(256).keys()];
  const events = restlessEvents(devices, DEEDS, { widthM: 8, depthM: 6 }, randomStream(1, ''));
  expect(new Set(events.map(({ does }) => does))).toEqual(new Set(DEEDS));
  expect(new Set(events.map(({ device }) => device)).size).toBe(64);
});

test('only a device whose first event is to join is absent at Start', () => {
  const events = [
    { atS: 9, device: 0, does: 'join' },
    { atS: 2, device: 0, does: 'leave' },
    { atS: 5, device: 1, does: 'join' },
  ];
  expect([...latecomersIn(events)]).toEqual([1]);
});

test("a venue's Wi-Fi stalls, drops connections and makes some phones poll, and a perfect one does not", async () => {
  async function troubleOn(network) {
    const hall = await openHall({ devices: 40, network });
    const trouble = { outOfTouch: 0, reconnections: 0 };
    hall.room.lobby.on('device', (device) => device.outOfTouch && trouble.outOfTouch++);
    hall.room.lobby.on('connect', () => trouble.reconnections++);
    await hall.pass(120);
    const polling = hall.room.lobby.devices.filter(({ link }) => link?.transport === 'polling');
    return { ...trouble, polling: polling.length };
  }
  expect(await troubleOn('perfect')).toEqual({ outOfTouch: 0, reconnections: 0, polling: 0 });
  expect(Math.min(...Object.values(await troubleOn('venue')))).toBeGreaterThan(1);
});

test('the map is judged against the true seats, however it is turned', () => {
  const seats = [0, 1, 2.1, 3.3, 10].map((x) => [x, x % 2]);
  const map = seats.map(([x, y], at) => (at === 4 ? null : [y + 5, x]));
  const { placed, medianErrorM, trueNeighbours } = mapAccuracy(
    map,
    seats,
    (a, b) => a < 4 && b < 4,
  );
  expect(placed).toBe(4);
  expect(medianErrorM).toBeCloseTo(0);
  expect(trueNeighbours).toBe(12 / 15);
});
