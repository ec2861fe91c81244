import { expect, test } from 'vitest';
import { drawHardware } from '../../../server/hall/sound/hardware.ts';

test('rows fill the floor, each device has a seat of its own, and the order is drawn', () => {
  const devices = drawHardware({ devices: 12, seats: 'rows', widthM: 4, depthM: 3 }, 1);
  const seats = devices.map(({ xM, yM }) => 4 * Math.floor(yM) + Math.floor(xM));
  expect(seats.toSorted((a, b) => a - b)).toEqual([...seats.keys()]);
  expect(seats).not.toEqual([...seats.keys()]);
});

test.each([
  [0, 0],
  [0, 5],
  [5, 0],
])('a floor of %i by %i m has rows too', (widthM, depthM) => {
  const devices = drawHardware({ devices: 3, seats: 'rows', widthM, depthM }, 1);
  expect(devices.flatMap(({ xM, yM }) => [xM, yM]).filter(Number.isFinite)).toHaveLength(6);
});
