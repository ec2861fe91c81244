import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { replay } from '../../server/analysis/replay.ts';
import { twinOf } from '../../server/analysis/twin.ts';
import { readSound } from '../../server/formats/audio/read.ts';
import { readRecording } from '../../server/formats/recordings/read.ts';
import { loadProfile } from '../../server/formats/settings/profiles.ts';
import { loadRoom } from '../../server/formats/settings/room-file.ts';
import { algorithms } from '../../shared/beeping/algorithms/registry.ts';
import { InputError } from '../../shared/input-error.ts';
import { scratchFolder } from '../support/cli.ts';

const recording = readFileSync(new URL('../fixtures/recording-v1.jsonl', import.meta.url), 'latin1')
  .split('\n')
  .slice(0, 10)
  .join('\n');
const wav = Buffer.from(
  '524946462c00000057415645666d7420100000000100010080bb0000007701000200100064617461080000000000004000e00080',
  'hex',
).toString('latin1');

async function analyse(path: string) {
  await replay(readRecording(path), algorithms);
  await twinOf(readRecording(path), algorithms);
}

const scrap = fc.string({ unit: fc.constantFrom(...'019-.e"{[,:*&!\n \0\xff'), maxLength: 2 });

test.each([
  ['run.jsonl', recording, analyse],
  ['sound.wav', wav, readSound],
  ['profile.yaml', 'lowHz: 2000\nhighHz: 6000\n', loadProfile],
  ['room.yaml', 'devices: 3\nrt60S: 0.5\nprofile: audible\nreach: 1\n', loadRoom],
])('a damaged %s is read, or refused as bad input', async (name, sample, read) => {
  const path = join(scratchFolder(), name);
  const readAs = (bytes: string) => {
    writeFileSync(path, bytes, 'latin1');
    return read(path);
  };
  await readAs(sample);
  let refusals = 0;
  const place = fc.noBias(fc.nat(sample.length));
  const property = fc.asyncProperty(place, scrap, fc.boolean(), async (at, scrap, cutOff) => {
    await readAs(sample.slice(0, at) + scrap + (cutOff ? '' : sample.slice(at + 1))).catch(
      (error) => {
        expect(error).toBeInstanceOf(InputError);
        refusals++;
      },
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
  expect(refusals).toBeGreaterThan(10);
});
