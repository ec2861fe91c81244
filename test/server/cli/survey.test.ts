import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { placeErrorsM } from '../../../server/hall/map-accuracy.ts';
import { DeviceReport } from '../../../server/state/device-report.ts';
import { beeproom, scratchFile } from '../../support/cli.ts';
import { openHall, row } from '../../support/quick-hall.ts';

const VERSION_1 = fileURLToPath(new URL('../../fixtures/device-report-v1.json', import.meta.url));

let report: string;

/** Ten phones, of which one is turned down and then leaves, and a latecomer. */
beforeAll(async () => {
  const events = [{ atS: 1, device: 10, does: 'join' }];
  const description = { devices: row(11, { 4: { speakerDb: -30 } }), events };
  const hall = await openHall(description, { nameOf: (device) => `Secret ${device}` });
  const deviceReport = new DeviceReport(hall.room.survey);
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => run.livesOf('Secret 10').length === 1);
  hall.room.removeNode('Secret 4');
  report = JSON.stringify(deviceReport.content);
});

test("the report alone gives the room's map again, with its latecomer and its faint phone", async () => {
  const { stdout } = await beeproom('survey', scratchFile('report.json', report), '--json');
  const { devices } = JSON.parse(stdout);
  const errorsM = placeErrorsM(
    devices.map(({ replayed }) => replayed.position),
    devices.map(({ position }) => position),
  );
  expect(errorsM).toHaveLength(11);
  expect(Math.max(...errorsM)).toBeLessThan(0.02);
  expect(devices.map(({ replayed }) => replayed.trouble)).toEqual(
    devices.map(({ linkTrouble }) => linkTrouble),
  );
  expect(devices.filter(({ linkTrouble }) => linkTrouble)).toHaveLength(1);
});

test('the log says what was decided and why, and names nobody', async () => {
  const { stdout } = await beeproom('survey', scratchFile('report.json', report), '--log');
  expect(stdout).toMatch(/ s {2}let-in {2}\d+ {2}\(they are measured\)/);
  expect(report).not.toContain('Secret');
});

test('a report of version 1 opens whole', async () => {
  const { stdout, stderr, code } = await beeproom('survey', VERSION_1, '--json');
  expect(code).toBe(0);
  expect(JSON.parse(stdout).devices).toEqual(JSON.parse(readFileSync(VERSION_1, 'utf8')).devices);
  expect(stderr).toContain('holds no roll call');
});

test.each([
  ['{"a": 1}', () => '{"a": 1}', 'no device report'],
  ['a later version', () => report.replace('"version":2', '"version":3'), 'Update beeproom'],
  ['a cut file', () => report.slice(0, 2000), 'The JSON is broken'],
  [
    'a caller who is not listed',
    () => report.replace('"callers":[', '"callers":[99,'),
    'damaged at calls.0',
  ],
])('%s is refused', async (_, content, cause) => {
  const { code, stderr } = await beeproom('survey', scratchFile('report.json', content()));
  expect(code).toBe(2);
  expect(stderr).toContain(cause);
});
