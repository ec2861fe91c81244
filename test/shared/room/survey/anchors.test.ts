import { expect, test } from 'vitest';
import { Hearings } from '../../../../shared/room/survey/fit/hearings.ts';
import { readChirp } from '../../../../shared/room/survey/links/anchors.ts';
import { reportAmong, rollCallOf } from '../../../support/hall.ts';

test('the anchors are those around a newcomer, though a far phone takes a loud click for its chirp', () => {
  // The newcomer is device 0. It sits behind device 5, in a row of thirty.
  const row = Array.from({ length: 30 }, (_, at) => [at + 1, 0]);
  const seats = [[5, 1], ...row];
  const plan = { callers: [0], timesMs: [0], volume: 0.7 };
  const reports = seats.map((_, listener) => reportAmong(seats, listener, plan));
  reports[25].arrivals[0] = { delayMs: 20, gainDb: -10 };
  const hearings = new Hearings({ plan, selfTests: rollCallOf(seats.length).selfTests, reports });
  const devices = seats.map(() => ({ inputMs: 50, sensitivityDb: -40 }));

  const known = { devices, positions: [null, ...row] };
  const { anchors } = readChirp(0, hearings, known, hearings.devices.slice(1));
  expect(anchors).toHaveLength(8);
  expect(anchors).toEqual(expect.arrayContaining([2, 3, 4, 5, 6, 7, 8]));
});
