import { expect, test } from 'vitest';
import { Air } from '../../../server/hall/sound/air.ts';
import { drawHardware } from '../../../server/hall/sound/hardware.ts';
import { decibels } from '../../../shared/sound/beep/decibels.ts';
import { profiles } from '../../../shared/sound/beep/profile.ts';

function airAmong(seats, room = {}) {
  const devices = seats.map(([xM, yM]) => ({ xM, yM }));
  const acoustics = { rt60S: 0, noiseDb: -Infinity, ...room };
  return new Air(drawHardware({ devices }, 1), acoustics, profiles.audible, 1);
}

/** What arrives of a click, which is played at a whole second. */
function responseOf(air, from, to, atS = 1) {
  air.emit(from, atS, Float32Array.of(1));
  return air.sample(to, atS, 24_000);
}

const energyDb = (samples) => decibels(samples.reduce((sum, sample) => sum + sample ** 2, 0));

/** One behind the other, and then one beside the first. */
const SEATS = [
  [0, 0],
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 0],
];

function lossToBodiesDb(from, to, seats = SEATS, room = {}) {
  const [clear, blocked] = [false, true].map((bodies) =>
    energyDb(responseOf(airAmong(seats, { ...room, bodies }), from, to)),
  );
  return clear - blocked;
}

test.each([
  ['itself', 0, 0, 0.01],
  ['the phone beside it', 4, 0, 8],
  ['the phone behind it', 1, 14, 22],
  ['a phone three rows back', 3, 24, 30.01],
])('among bodies, the direct sound from a phone to %s loses its share', (_, to, least, most) => {
  expect(lossToBodiesDb(0, to)).toBeGreaterThanOrEqual(least);
  expect(lossToBodiesDb(0, to)).toBeLessThan(most);
  expect(lossToBodiesDb(to, 0)).toBeCloseTo(lossToBodiesDb(0, to));
});

test('bodies leave the echo', () => {
  expect(lossToBodiesDb(0, 3, SEATS, { rt60S: 0.3 })).toBeLessThan(3);
});

test('an owner who steps between two phones blocks them', () => {
  const air = airAmong(SEATS, { bodies: true });
  const beforeDb = energyDb(responseOf(air, 0, 4));
  Object.assign(air.devices[3], { xM: 0.5, yM: -0.35 });
  expect(beforeDb - energyDb(responseOf(air, 0, 4, 2))).toBeCloseTo(14);
});

test('a measured path keeps its delays both ways, and gets the energy of a modelled one', () => {
  const samples = new Float32Array(1000);
  [samples[700], samples[900]] = [0.1, 0.3];
  const paths = [{ between: [1, 0], impulseResponse: { samples, sampleRate: 48_000 } }];
  for (const [from, to] of [
    [0, 1],
    [1, 0],
  ]) {
    const response = responseOf(airAmong(SEATS, { paths }), from, to);
    expect(response[900] / response[700]).toBeCloseTo(3);
    expect(energyDb(response.subarray(700, 901))).toBeCloseTo(-40, 1);
  }
  expect(energyDb(responseOf(airAmong(SEATS, { paths }), 0, 2))).toBeCloseTo(-46, 0);
});

test('a pocket muffles what a phone plays and hears, and not what it hears of itself', () => {
  const lossDb = (from, to) => {
    const air = airAmong(SEATS);
    const beforeDb = energyDb(responseOf(air, from, to));
    air.devices[0].inPocket = true;
    return Math.round(beforeDb - energyDb(responseOf(air, from, to, 2)));
  };
  expect([lossDb(0, 1), lossDb(1, 0), lossDb(0, 0)]).toEqual([15, 15, 0]);
});

test('sound takes longer up rows that rise', () => {
  const air = airAmong(SEATS);
  for (const device of air.devices) device.rise = 4 / 3;
  const response = responseOf(air, 0, 3);
  expect((343 * response.indexOf(Math.max(...response))) / 48_000).toBeCloseTo(5, 1);
});
