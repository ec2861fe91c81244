import { expect, test } from 'vitest';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { row } from '../../../support/quick-hall.ts';
import { settingsFor } from '../../../support/run-sound.ts';
import { SoundRig } from '../../../support/sound-rig.ts';

test('on lanes a node expects the flights of its neighbours, and in open air those of the hall', async () => {
  const room = new SoundRig({ devices: row(8), rt60S: 0, seed: 1 });
  const calibration = await room.calibrate();
  const longestMs = (overlay?) =>
    settingsFor(calibration, { ...room.sound, reach: 1, overlay })[0].flightMs.longest;
  expect(longestMs(generateGraph('path:8', 1))).toBeCloseTo(3.5, 0);
  expect(longestMs()).toBeCloseTo(27.6, 0);
});
