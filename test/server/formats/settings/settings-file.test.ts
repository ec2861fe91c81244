import { expect, test } from 'vitest';
import { loadExperiment } from '../../../../server/experiments/experiment.ts';
import { loadProfile } from '../../../../server/formats/settings/profiles.ts';
import { loadRoom } from '../../../../server/formats/settings/room-file.ts';
import { scratchFile } from '../../../support/cli.ts';

function saved(content: string | Buffer) {
  return scratchFile('settings.yaml', content);
}

test('every mistake is listed in order, with its file, line and field', async () => {
  const path = saved(
    '# A hall\nnoise_db: -60\ndevices:\n  - xM: 1\n  - yM: 2\n    inputMS: 5\nreach:\n',
  );
  await expect(loadRoom(path)).rejects.toThrow(
    [
      `${path} is not a valid room:`,
      '  line 2, noise_db: This name is not known. Did you mean "noiseDb"?',
      '  line 6, devices[1].inputMS: This name is not known. Did you mean "inputMs"?',
      '  line 7, reach: This field has no value.',
    ].join('\n'),
  );
});

test.each([
  ['{\n\t"devices": 2,\n\t"profile": "ultrasonik"\n}', /line 3, profile: .* mean "ultrasonic"/],
  ['devices: 2\nwallpaper: blue', /line 2, wallpaper: .* Choose from: .*devices, .*widthM/],
  ['devices: 2\ndevices: 3', /line 2: This name is given twice/],
  ['devices: 2\n---\ndevices: 3', /line 2: A second document/],
  ['devices: *many', /not a valid room:\n.*many/],
  ['devices: 2\nrt60S: 0,7', /line 2, rt60S: Write it with a point, as in 0.7/],
  ['devices: 2\nwidthM: 20,000', /as in 20000/],
  ['devices: 2\nwidthM: 3 ms', /Give a plain number/],
  ['devices: 2\nnoise: a: b', /line 2: Put the value in quotes/],
  ['devices: 2\nvolume: 2', /Give at most 1/],
  [`devices: ${'['.repeat(50_000)}`, /nested too deeply/],
  [`devices: ${'['.repeat(200)}${']'.repeat(200)}`, /nested too deeply/],
  [`devices:\n${'- '.repeat(200)}2`, /nested too deeply/],
  ['# nothing', /It is empty/],
])('file %# is explained', async (text, message) => {
  await expect(loadRoom(saved(text))).rejects.toThrow(message);
});

test('a file saved on Windows is read', async () => {
  const path = saved(Buffer.from('\uFEFFname: Zoë\r\ntones: 3\r\n', 'utf16le'));
  expect(await loadProfile(path)).toMatchObject({ name: 'Zoë', tones: 3 });
});

test('what is plainly meant is accepted', async () => {
  const { title, conditions } = await loadExperiment(
    saved(`version: 1
title: Week 2: crashes
usual: &usual { miss: 7%, arbitraryStart: no }
algorithms: room, levels
graphs: gnp:9, 0.5
maxSlots: 12_000
seeds: "3"
adversary:
  <<: *usual
  experiment: Yes`),
  );
  expect([title, conditions.length]).toEqual(['Week 2: crashes', 2]);
  expect(conditions[1]).toMatchObject({
    slots: 12_000,
    rules: { algorithm: 'levels', miss: 0.07, arbitraryStart: false, experiment: true },
  });
  const json = '// A hall\n{ "devices": 2, /* quiet */\n"noiseDb": "-60 dB", }';
  expect((await loadRoom(saved(json))).description).toMatchObject({ devices: 2, noiseDb: -60 });
});
