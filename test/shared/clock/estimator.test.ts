import { expect, test } from 'vitest';
import { ClockEstimator } from '../../../shared/clock/estimator.ts';
import { SLIP_MS } from '../../../shared/sound/measuring/bounds.ts';
import { syncOverJitter } from '../../support/jittery-network.ts';

function pinged(...pings) {
  const clock = new ClockEstimator();
  for (const [sentMs, serverMs, receivedMs] of pings) clock.add({ sentMs, serverMs, receivedMs });
  return clock;
}

test('the fastest trip out and the fastest trip back may come from different pings', () => {
  const clock = pinged([0, 1001, 90], [100, 1190, 191]);
  expect(clock.toServer(200)).toBe(1200);
  expect(clock.toLocal(1200)).toBe(200);
});

test('the error stays within the published bound', () => {
  for (let seed = 0; seed < 50; seed++) {
    const { clock, errorMs } = syncOverJitter(seed, 3000);
    expect(errorMs(3000)).toBeLessThan(clock.boundMs(3000));
  }
});

test('drift is fitted, so the estimate holds when the pings stop', () => {
  const trips = Array.from({ length: 60 }, (_, s) => [
    s * 1000,
    (s * 1000 + 1) * 1.0001,
    s * 1000 + 2,
  ]);
  const clock = pinged(...trips);
  expect(clock.toServer(160_000)).toBeCloseTo(160_016, 0);
  expect(clock.toLocal(160_016)).toBeCloseTo(160_000, 0);
});

test.each([60_000, -60_000])('a jump of %i ms starts the estimate afresh', (jumpMs) => {
  const clock = pinged([0, 1001, 2], [10, 1011, 12], [20, 1021 + jumpMs, 22]);
  expect(clock.pingCount).toBe(1);
  expect(clock.toServer(30)).toBe(1030 + jumpMs);
});

test('pings older than two minutes are forgotten', () => {
  const clock = pinged(...[0, 60_000, 121_000].map((atMs) => [atMs, atMs + 1, atMs + 2]));
  expect(clock.pingCount).toBe(2);
});

test.each([
  ['the slower direction changes', [45, 15], [15, 45]],
  ['one direction slows down', [15, 15], [45, 15]],
  ['one direction speeds up', [40, 70], [40, 40]],
])('the error stays as it was when %s', (_, before, after) => {
  for (let seed = 0; seed < 10; seed++) {
    const routeAt = (atMs) => (atMs < 30_000 ? before : after);
    const { clock, errorMs, errorsMs } = syncOverJitter(seed, 180_000, routeAt);
    expect(Math.max(...errorsMs) - Math.min(...errorsMs)).toBeLessThan(SLIP_MS);
    expect(errorMs(180_000)).toBeLessThan(clock.boundMs(180_000));
  }
});
