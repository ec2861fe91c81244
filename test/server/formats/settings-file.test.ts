import { expect, test } from 'vitest';
import { z } from 'zod';
import { SettingsFile } from '../../../server/formats/settings/settings-file.ts';
import { scratchFile } from '../../support/cli.ts';

const open = (text: string) => SettingsFile.read(scratchFile('a.yaml', text), 'experiment');

test('a decimal comma in a list is refused', async () => {
  await expect(open('seeds: [1]\nmiss: [0, 0,05]')).rejects.toThrow(
    'line 2: 0,05 may be one number or two',
  );
});

test('a list without spaces is not', async () => {
  expect((await open('sizes: [0,10,20]\nmiss: [0,0.05]\nids: [1, 02]')).content).toEqual({
    sizes: [0, 10, 20],
    miss: [0, 0.05],
    ids: [1, 2],
  });
});

test.each(['7e02', '1.10', '0x1F'])(
  'the advice for the title %s quotes it as typed',
  async (title) => {
    const file = await open(`title: ${title}`);
    expect(() => file.parse(z.object({ title: z.string() }))).toThrow(`as in "${title}".`);
  },
);
