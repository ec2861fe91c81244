import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  compareWithPattern,
  listenToRecording,
} from '../../../../server/analysis/listen-to-recording.ts';
import { MonoMix } from '../../../../server/formats/audio/mono.ts';
import { streamSound } from '../../../../server/formats/audio/read.ts';
import { randomStream } from '../../../../shared/random.ts';
import { synthesizeBeep } from '../../../../shared/sound/beep/beep.ts';
import { profiles } from '../../../../shared/sound/beep/profile.ts';
import { hoppingCombHz, signalPlan } from '../../../../shared/sound/beep/signal-plan.ts';
import { scratchFile } from '../../../support/cli.ts';
import { lacks } from '../../../support/programs.ts';

const RATE = 16_000;
const plan = signalPlan(profiles.audible);
const bitsOf = ({ slots }) => slots.map(({ heard }) => Number(heard)).join('');

/** Faint beeps in noise, from a player whose clock may be fast. */
function recorded(pattern: string, { offsetMs = 0, driftPpm = 0, rate = RATE } = {}) {
  const random = randomStream(1, 'recording');
  const frameOf = (slot) =>
    Math.round(((offsetMs + (slot * 150) / (1 + driftPpm / 1e6)) * rate) / 1000);
  const samples = new Float32Array(frameOf(pattern.length)).map(() => 0.002 * (random() - 0.5));
  for (const [slot, bit] of [...pattern].entries()) {
    const beep =
      bit === '1' &&
      synthesizeBeep(plan, {
        tonesHz: hoppingCombHz(plan, slot),
        volume: 0.03,
        sampleRate: rate,
        random,
      });
    for (const [at, sample] of (beep || []).entries()) samples[frameOf(slot) + at] += sample;
  }
  return async function* () {
    yield { sampleRate: rate, samples };
  };
}
const listen = (open, search = {}) => listenToRecording(open, { plan, slotMs: 150, ...search });

test.each([0, 70, 1237, 4321])('the start is found at %i ms', async (offsetMs) => {
  const hearing = await listen(recorded('0110100111', { offsetMs }));
  expect(bitsOf(hearing)).toBe('0110100111');
  expect(Math.abs(hearing.offsetMs - offsetMs)).toBeLessThan(5);
  expect(hearing).toMatchObject({ driftPpm: 0, notes: [] });
});

test('a long silence at the start is kept in a file that starts at slot 0, or if the pattern has it', async () => {
  const pattern = `${'0'.repeat(23)}1101`;
  expect(bitsOf(await listen(recorded(pattern)))).toBe(pattern);
  for (const offsetMs of [700, 3000]) {
    const hearing = await listen(recorded(pattern, { offsetMs }), { pattern });
    expect([bitsOf(hearing), Math.round(hearing.offsetMs / 10)]).toEqual([pattern, offsetMs / 10]);
  }
});

test.each([500, -500])('a drift of %i ppm is measured and followed', async (driftPpm) => {
  const pattern = '0110100111'.repeat(60);
  const hearing = await listen(recorded(pattern, { offsetMs: 400, driftPpm }), { pattern });
  expect(Math.abs(hearing.driftPpm - driftPpm)).toBeLessThan(10);
  expect(compareWithPattern(hearing.slots, pattern, plan).wrong).toBe(0);
});

test('wrong slots are counted, and the margin is then negative', async () => {
  const { slots } = await listen(recorded('0110'));
  expect(compareWithPattern(slots, '0110', plan).marginDb).toBeGreaterThan(1);
  const score = compareWithPattern(slots, '1100', plan);
  expect(score).toMatchObject({ wrong: 2, missed: 1, falseAlarms: 1 });
  expect(score.marginDb).toBeLessThan(0);
});

test.each([
  ['000000', {}, /No beep was found.*--profile/],
  ['1'.repeat(20), { slotMs: 200 }, /Only \d+ of the 20 beeps.*--slot-ms/],
  ['011011', { offsetMs: 500 }, /start at 0 ms. Leave out --offset-ms/],
])('%s read with %j gets a note', async (pattern, search, note) => {
  expect((await listen(recorded(pattern), search)).notes.join()).toMatch(note);
});

async function changed(open, change) {
  const { value } = await open().next();
  return async function* () {
    yield change(value);
  };
}

test('the place and the length of a jump are named', async () => {
  const open = await changed(recorded('1101'.repeat(8)), ({ sampleRate, samples }) => ({
    sampleRate,
    samples: samples.filter((_, at) => at < 2.1 * RATE || at >= 2.18 * RATE),
  }));
  expect((await listen(open)).notes[0]).toMatch(
    /^Between (1.9|2) s and 2.2 s, .* (79|80|81) ms were lost/,
  );
});

test.each([
  [48 / 44.1, '8.8% fast'],
  [44.1 / 48, '8.1% slow'],
  [2, '100% fast'],
])('a sample rate that is marked %f times too high is named', async (speed, words) => {
  const open = await changed(recorded('1101'.repeat(8), { rate: 22_050 }), ({ samples }) => ({
    sampleRate: Math.round(22_050 * speed),
    samples,
  }));
  expect((await listen(open)).notes[0]).toMatch(new RegExp(`${words}.*asetrate=2205[01] `));
});

test.each([
  ['cancel', -1, /cancel/],
  ['are half dead', 0, /Channel 2 is silent/],
  ['agree', 1, /^$/],
])('channels that %s give the sound at its level', (_, gain, note) => {
  const left = new Float32Array(1000).map((_, at) => Math.sin(at));
  const mix = new MonoMix();
  expect(mix.add([left, left.map((sample) => gain * sample)])).toEqual(left);
  expect(mix.notes.join()).toMatch(note);
});

/** `beeproom tone --pattern 01101 --slot-ms 100`, after 330 ms of silence, as ffmpeg encodes it. */
const fixture = (ending: string) =>
  fileURLToPath(new URL(`../../../fixtures/sounds/beeps.${ending}`, import.meta.url));
const inFile = async (path) => bitsOf(await listen(() => streamSound(path), { slotMs: 100 }));
const inFixture = (ending) => inFile(fixture(ending));

function hideFfmpeg() {
  vi.stubEnv('PATH', '');
  onTestFinished(() => void vi.unstubAllEnvs());
}

test.each(['flac', 'mp3', 'ogg', 'opus', 'webm'])('%s is read without ffmpeg', async (ending) => {
  hideFfmpeg();
  expect(await inFixture(ending)).toMatch(/^011010*$/);
});

test.skipIf(lacks('ffmpeg'))('m4a is read with ffmpeg', async () => {
  expect(await inFixture('m4a')).toMatch(/^011010*$/);
});

test('without ffmpeg, m4a is named, with the command that converts it', async () => {
  hideFfmpeg();
  await expect(inFixture('m4a')).rejects.toThrow(/AAC in MP4 \(m4a\).*ffmpeg -i/);
});

/** A tag of 200 bytes of padding. */
const ID3_TAG = Buffer.concat([
  Buffer.from('ID3\x04\0\0\0\0\x01\x48', 'latin1'),
  Buffer.alloc(200),
]);
const tagged = (sound: Buffer) => scratchFile('tagged', Buffer.concat([ID3_TAG, sound]));

test.each(['flac', 'mp3'])('%s is read behind an ID3 tag', async (ending) => {
  hideFfmpeg();
  expect(await inFile(tagged(readFileSync(fixture(ending))))).toMatch(/^011010*$/);
});

test.skipIf(lacks('ffmpeg'))('AAC is read behind an ID3 tag', async () => {
  const aac = execFileSync('ffmpeg', [
    '-v',
    'quiet',
    '-i',
    fixture('m4a'),
    '-c',
    'copy',
    '-f',
    'adts',
    '-',
  ]);
  expect(await inFile(tagged(aac))).toMatch(/^011010*$/);
});

test.skipIf(lacks('ffmpeg')).each(['libopus', 'libvorbis'])(
  'packets of %s that were left out of a silent slot do not move the later slots',
  async (codec) => {
    const path = scratchFile('gap.webm', '');
    const dropSilence = "asetnsamples=480,aselect='not(between(t,0.62,0.69))'";
    execFileSync('ffmpeg', [
      '-v',
      'quiet',
      '-y',
      '-i',
      fixture('flac'),
      '-af',
      dropSilence,
      '-c:a',
      codec,
      path,
    ]);
    expect(await inFile(path)).toMatch(/^011010*$/);
  },
);
