import { expect, test } from 'vitest';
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
  ['devices: 2\ndevices: 3', /line 2: Map keys must be unique/],
  ['devices: 2\n---\ndevices: 3', /line 2: A second document/],
  ['devices: *many', /not a valid room:\n.*many/],
  ['# nothing', /It is empty/],
])('%j is explained', async (text, message) => {
  await expect(loadRoom(saved(text))).rejects.toThrow(message);
});

test('a file saved on Windows is read', async () => {
  const path = saved(Buffer.from('\uFEFFname: Zoë\r\ntones: 3\r\n', 'utf16le'));
  expect(await loadProfile(path)).toMatchObject({ name: 'Zoë', tones: 3 });
});
