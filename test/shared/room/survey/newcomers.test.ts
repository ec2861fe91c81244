import { expect, test } from 'vitest';
import { distanceBetween } from '../../../../shared/beeping/graph/scaling.ts';
import { calibrateNewcomers } from '../../../../shared/room/survey/fit/newcomers.ts';
import { flightMsOver } from '../../../../shared/room/survey/fit/ranges.ts';

/** The newcomer is device 0. It sits in the middle of four rows of five. */
const SEATS = [
  [1.8, 1.6],
  ...Array.from({ length: 20 }, (_, at) => [1.2 * (at % 5), 1.1 * Math.floor(at / 5)]),
];
const CALLERS = [0, 2, 3, 6, 7, 8, 9, 12, 13];
const latencyOf = (device) =>
  device === 0 ? { outputMs: 80, inputMs: 45 } : { outputMs: 30, inputMs: 30 };

/** Those who `hearClick` report it, 170 ms before the newcomer's chirp. */
function calibrationAfterShortCall({ hearsAnswers = true, hearClick = [] }) {
  function arrivalOf(caller, listener) {
    if (listener === 0 && caller !== 0 && !hearsAnswers) return null;
    const flightMs = flightMsOver(distanceBetween(SEATS[caller], SEATS[listener]));
    const earlyMs = caller === 0 && hearClick.includes(listener) ? 170 : 0;
    const delayMs = flightMs + latencyOf(listener).inputMs - earlyMs;
    const heardDb = earlyMs > 0 ? -25 : -50;
    return { delayMs, gainDb: caller === listener ? -5 : heardDb };
  }
  const reports = SEATS.map((_, listener) => ({
    leadMs: latencyOf(listener).outputMs,
    floorDb: -80,
    arrivals: CALLERS.map((caller) => arrivalOf(caller, listener)),
  }));
  const selfTests = SEATS.map((_, device) => ({
    roundTripMs: latencyOf(device).outputMs + latencyOf(device).inputMs,
    schedulingMs: 40,
    responseDb: [-5],
  }));
  const plan = { callers: CALLERS, timesMs: CALLERS.map((_, call) => 200 * call), volume: 0.7 };
  const levels = { loudnessDb: 0, sensitivityDb: -45, gainDb: 0, floorDb: -80 };
  const known = {
    devices: SEATS.map((_, device) => ({ ...latencyOf(device), ...levels })),
    positions: SEATS,
    levelsDb: [],
  };
  return calibrateNewcomers({ plan, selfTests, reports }, [0], known).devices[0];
}

test.each([
  ['nothing goes wrong', {}],
  [
    'it hears no answer, and four anchors take a click for its chirp',
    { hearsAnswers: false, hearClick: [7, 8, 12, 13] },
  ],
])("a newcomer's latency is right if %s", (_, faults) => {
  const { outputMs, inputMs } = calibrationAfterShortCall(faults);
  expect(Math.abs(outputMs - 80)).toBeLessThan(3);
  expect(Math.abs(inputMs - 45)).toBeLessThan(3);
});

test('loud clicks do not make a newcomer seem louder', () => {
  const { loudnessDb } = calibrationAfterShortCall({ hearClick: [1, 4, 11, 14, 17, 18] });
  expect(loudnessDb).toBeCloseTo(calibrationAfterShortCall({}).loudnessDb, -0.6);
});
