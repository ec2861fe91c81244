import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, describe, expect, test } from 'vitest';
import { senseRoomModel } from '../../../../server/experiments/modelled-study.ts';
import { SENSING_FORMATS } from '../../../../server/formats/studies/formats.ts';
import { isSensingFile, readSensing } from '../../../../server/formats/studies/read.ts';
import { sensingRequestSchema } from '../../../../shared/protocol/study-request.ts';
import { findingsOf } from '../../../../shared/room/studies/kinds/findings.ts';
import { sensingSection } from '../../../../shared/room/studies/kinds/report.ts';

const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
const path = join(folder, 'study.jsonl');
afterAll(() => rmSync(folder, { recursive: true }));

const at = (xM: number, more = {}) => ({ xM, yM: 0, sampleRate: 48_000, ...more });
const PAIR = { devices: [at(0), at(1)], seed: 1, rt60S: 0, gainSpreadDb: 0 };

async function tableOf(request: object, room = {}) {
  const parsed = sensingRequestSchema.parse({ repeats: 3, senders: ['0'], ...request });
  return findingsOf(await senseRoomModel({ ...PAIR, ...room }, parsed, path)).table;
}
const pooled = async (request: object, room = {}) =>
  (await tableOf(request, room)).filter(({ listener }) => listener === null);
const near = (value: number, within: number) =>
  expect.toSatisfy((found) => Math.abs(found - value) <= within, `${value} ± ${within}`);
const [always, never] = [{ rate: 1 }, { rate: 0 }];

describe('a study finds what the room model was given', () => {
  test('links: a wall, and a passive listener that never beeps', async () => {
    const table = await tableOf(
      { study: 'links', senders: undefined, listeners: ['2'] },
      { devices: [at(0), at(1), at(2)], connects: (a, b) => Math.abs(a - b) === 1 },
    );
    expect(table.map((row) => [row.sender, row.listener, row.detected])).toMatchObject([
      ['0', '1', { count: 3, of: 3 }],
      ['0', '2', { count: 0, of: 3, interval95: [near(0, 1e-9), near(0.56, 0.01)] }],
      ['1', '0', always],
      ['1', '2', always],
    ]);
  });

  test('volume: a tenth of the amplitude is 20 dB less', async () => {
    const [faint, soft, loud] = await pooled({ study: 'volume', volumes: [1, 0.1, 0.0001] });
    expect(soft.beep_db).toEqual(near(Number(loud.beep_db) - 20, 1));
    expect([faint, loud]).toMatchObject([{ detected: never }, { detected: always }]);
  });

  test('tone length: a longer tone lets in less noise', async () => {
    const [short, long] = await pooled({ study: 'tone-length', tonesMs: [20, 200], repeats: 5 });
    expect(Number(short.silence_db) - Number(long.silence_db)).toBeGreaterThan(6);
  });

  test('slot length: a slot can be far shorter than the turn-around', async () => {
    const slow = { devices: [at(0, { outputMs: 200 }), at(1, { inputMs: 200 })] };
    expect(await pooled({ study: 'slot-length', slotsMs: [85] }, slow)).toMatchObject([
      { slot_ms: 85, detected: { count: 3, of: 3 }, false_alarms: { count: 0, of: 6 } },
    ]);
  });

  test('band: a device is deaf above half its sample rate', async () => {
    const bands = [2000, 14_000].map((lowHz) => ({ lowHz, highHz: lowHz + 1000 }));
    const room = { devices: [at(0), at(1, { sampleRate: 24_000 })] };
    expect(await pooled({ study: 'band', bands }, room)).toMatchObject([
      { low_hz: 2000, detected: always },
      { low_hz: 14_000, detected: never },
    ]);
  });

  test('simultaneous senders: two are louder than one', async () => {
    const [one, two] = await pooled(
      { study: 'simultaneous', senders: ['0', '2'], repeats: 7 },
      { devices: [at(0), at(1), at(2)] },
    );
    expect([one, two]).toMatchObject([{ senders: 1 }, { senders: 2, detected: { of: 7 } }]);
    expect(two.beep_db).toBeGreaterThan(Number(one.beep_db) + 1);
  });

  test('ROC: the curve runs from corner to corner, past a perfect threshold', async () => {
    const curve = (await tableOf({ study: 'roc' })).filter(({ rule }) => rule === 'level');
    const point = (detected, false_alarms) => ({ detected, false_alarms });
    expect([curve[0], curve.at(-1)]).toMatchObject([point(always, always), point(never, never)]);
    expect(curve).toContainEqual(
      expect.objectContaining(
        point(expect.objectContaining(always), expect.objectContaining(never)),
      ),
    );
  });

  test('echo: the reverberation time, and none where there is no echo', async () => {
    const request = { study: 'echo', repeats: 2 };
    expect(await tableOf(request, { rt60S: 0.4, noiseDb: -90 })).toMatchObject([
      { listener: '1', beeps: 2, rt60_s: near(0.4, 0.06) },
    ]);
    expect(await tableOf(request)).toMatchObject([{ rt60_s: null }]);
  });

  test('noise: a hum in its band, at its level', async () => {
    const samples = new Float32Array(4800).map((_, i) => Math.sin((2 * Math.PI * 1100 * i) / 48e3));
    const room = { noise: { sampleRate: 48_000, samples }, noiseDb: -50 };
    const table = await tableOf({ study: 'noise', repeats: 1 }, room);
    expect(table.filter(({ level_db }) => Number(level_db) > -80)).toMatchObject(
      ['0', '1'].map((listener) => ({ listener, low_hz: 1000, level_db: near(-50, 0.2) })),
    );
  });

  test('timing: the flight of sound, and the drift of a clock', async () => {
    const room = { devices: [at(0, { driftPpm: 0 }), at(6.86, { driftPpm: 500 })] };
    const table = await tableOf({ study: 'timing', everyS: 10 }, room);
    expect(table[0]).toMatchObject({ node: '0', round_trip_error_ms: near(0, 2) });
    const { time_s, ...last } = table.at(-1);
    expect(last).toMatchObject({
      arrival_error_ms: near(20, 2),
      arrival_drift_ms: near(0, 2),
      clock_drift_ms: near(0.5 * Number(time_s), 0.2),
    });
  });
});

test('a study too large to hold is refused before it begins', async () => {
  await expect(tableOf({ study: 'noise', repeats: 1000 }, { devices: 6 })).rejects.toThrow(
    'fewer repeats',
  );
});

describe('a stored study', () => {
  const FIXTURE = 'test/fixtures/sensing-v1.jsonl';
  const text = readFileSync(FIXTURE, 'utf8');
  const read = (changed: string) => {
    writeFileSync(path, changed);
    return readSensing(path);
  };

  test('reads back as it was made, and the same seed makes it again', async () => {
    const request = sensingRequestSchema.parse({ study: 'links', repeats: 1 });
    const made = await senseRoomModel(PAIR, request, path);
    expect(await readSensing(path)).toEqual(made);
    expect((await senseRoomModel(PAIR, request, path)).soundings).toEqual(made.soundings);
    expect(await isSensingFile(path)).toBe(true);
    expect(await isSensingFile('test/fixtures/recording-v1.jsonl')).toBe(false);
  });

  test('is labelled simulated in every export, where names stay text', async () => {
    const sensing = await read(text.replace('"name":"1"', '"name":"=<b>"'));
    const rowsOf = (format) =>
      parse(SENSING_FORMATS.get(format).write(sensing), { columns: true, bom: true });
    expect(rowsOf('csv')[0]).toMatchObject({
      medium: 'simulated',
      listener: "'=<b>",
      detected_count: '2',
      detected_of: '2',
      detected_high95: '1',
    });
    expect(rowsOf('slots.csv')).toHaveLength(2 * sensing.header.slots);
    expect(sensingSection(sensing)).toContain('<h2>Link matrix (room model, simulated)');
    expect(sensingSection(sensing)).not.toMatch(/<b>|%3Cb%3E/);
  });

  test('opens without a torn last line', async () => {
    expect(await read(text.slice(0, -5))).toEqual({ ...(await read(text)), end: undefined });
  });

  test.each([
    ['"version":1', '"version":2', /line 1: .*version 2.*Update beeproom/],
    ['"senders":[', '"senders":[[0],', /line 2: An answer does not fit/],
    ['"answers":[', '"answers":[null,', /line 2: .*2 nodes/],
    ['"heard":true', '"heard":1', /line 2: .*answers\[\d\].readings\[\d\].heard/],
    ['{"type":"end"', '{"type":end"', /line 3: .*not JSON/],
  ])('is refused when %s becomes %s', async (from, to, message) => {
    await expect(read(text.replace(from, to))).rejects.toThrow(message);
  });
});
