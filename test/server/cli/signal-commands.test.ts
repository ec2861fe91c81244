import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readSound } from '../../../server/formats/audio/read.ts';
import { writeWav } from '../../../server/formats/audio/write.ts';
import { loadProfile } from '../../../server/formats/settings/profiles.ts';
import { randomStream } from '../../../shared/random.ts';
import type { Detection } from '../../../shared/sound/beep/detector.ts';
import { beeproom, scratchFile, scratchFolder } from '../../support/cli.ts';
import { lacks } from '../../support/programs.ts';

const PATTERN = '1011000111010011';

const save = (path: string, samples: Float32Array, sampleRate = 48_000) =>
  writeWav(path, { sampleRate, frames: samples.length, blocks: [samples] });

async function patternIn(path: string, ...options: string[]) {
  const { stdout } = await beeproom('detect', path, '--json', ...options);
  return JSON.parse(stdout)
    .slots.map(({ heard }: Detection) => Number(heard))
    .join('');
}

test('detect reads back what tone wrote, when it comes late and 60 dB fainter', async () => {
  const path = join(scratchFolder(), 'beeps.wav');
  await beeproom('tone', '--pattern', PATTERN, '--slot-ms', '150', '--out', path);
  const { samples, sampleRate } = await readSound(path);
  expect([sampleRate, samples.length]).toEqual([48_000, PATTERN.length * 7200]);

  const faint = new Float32Array(samples.length + 48_000);
  faint.set(
    samples.map((sample) => sample / 1000),
    48_000,
  );
  await save(path, faint);
  expect(await patternIn(path, '--slot-ms', '150', '--offset-ms', '1000')).toBe(PATTERN);
});

test('a profile file serves both commands, in the shortest slot that it allows', async () => {
  const folder = scratchFolder();
  const [profile, path] = [join(folder, 'low.yaml'), join(folder, 'beeps.wav')];
  writeFileSync(profile, 'lowHz: 1000\nhighHz: 3500\nhops: 5\n');
  await beeproom(
    'tone',
    '--pattern',
    PATTERN,
    '--slot-ms',
    '85',
    '--profile',
    profile,
    '--out',
    path,
  );
  expect(await patternIn(path, '--slot-ms', '85', '--profile', profile)).toBe(PATTERN);
  expect(await patternIn(path, '--slot-ms', '85')).not.toContain('1');
});

test.each([
  ['tonez: 4', /tonez/],
  ['{"lowHz": 7900}', /at least 1000 above/],
  ['[1, 2]', /Give names with values/],
  ['tones: [', /not a valid profile/],
])('the profile file %s is refused', async (text, message) => {
  const path = scratchFile('profile.yaml', text);
  await expect(loadProfile(path)).rejects.toThrow(message);
});

test.each([
  [['--slot-ms', '50'], /at least 85 ms/],
  [['--slot-ms', '150', '--profile', 'ultrasonic'], /16000 Hz cannot hold/],
  [['--slot-ms', '150', '--offset-ms', '5000'], /ends before its first slot/],
])('detect %j is bad input', async (options, message) => {
  const path = join(scratchFolder(), 'headset.wav');
  await save(path, new Float32Array(16_000), 16_000);
  expect(await beeproom('detect', path, ...options)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('in an echoing room the comb is right where a single tone is wrong', async () => {
  const [rooms, noise] = ['rooms', 'noise'].map((name) => join(scratchFolder(), name)) as [
    string,
    string,
  ];
  const random = randomStream(1, 'room');
  mkdirSync(rooms);
  mkdirSync(noise);
  await save(
    join(rooms, 'hall.wav'),
    new Float32Array(48_000).map((_, i) => (random() - 0.5) * 1e-3 ** (i / 48_000)),
  );
  await save(
    join(noise, 'fan.wav'),
    new Float32Array(44_100).map(() => random() - 0.5),
    44_100,
  );

  const { stdout } = await beeproom(
    'bench',
    'carrier-sense',
    '--rooms',
    rooms,
    '--noise',
    noise,
    '--slots',
    '120',
    '--json',
  );
  const [comb, singleTone] = JSON.parse(stdout).results;
  expect(comb).toMatchObject({ profile: 'audible', missed: 0, falseAlarms: 0 });
  expect(comb.scored).toBeGreaterThan(90);
  expect(singleTone.errorRate).toBeGreaterThan(0.05);
});

test.skipIf(lacks('ffmpeg'))('no library prints while the sound of a video is read', async () => {
  const sound = fileURLToPath(new URL('../../fixtures/sounds/beeps.m4a', import.meta.url));
  const video = scratchFile('video.mov', '');
  const picture = ['-f', 'lavfi', '-i', 'color=size=16x16:duration=1'];
  execFileSync('ffmpeg', ['-v', 'quiet', '-y', ...picture, '-i', sound, '-c:v', 'mpeg4', video]);
  const { stdout, stderr } = await beeproom('detect', video, '--slot-ms', '100');
  expect(stdout).toContain('Pattern: 01101');
  expect(stderr).toBe('');
});
