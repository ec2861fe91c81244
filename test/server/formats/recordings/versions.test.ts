import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { digestOf } from '../../../../server/formats/recordings/read.ts';
import { definitionIn } from '../../../../shared/beeping/records/definition.ts';
import { beeproom } from '../../../support/cli.ts';

/** Written by the server: five bots on a ring, 5% missed beeps, one crash and revival. Never edit it. */
const FIXTURE = fileURLToPath(new URL('../../../fixtures/recording-v1.jsonl', import.meta.url));

/** Written by `sim --record`: colours on a ring of five, with a late join. Never edit it. */
const VERSION_2 = FIXTURE.replace('-v1', '-v2');

/** Written by `sim --room`: six devices, of which one stalls, one leaves and one comes late. Never edit it. */
const VERSION_3 = FIXTURE.replace('-v1', '-v3');

test('a version 3 recording replays, with its slots in which a node was out of touch', async () => {
  expect(readFileSync(VERSION_3, 'utf8')).toContain('"outOfTouch"');
  const { stdout } = await beeproom('replay', VERSION_3, '--twin', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ matches: true, nodes: 6, complete: true });
});

test('a version 2 recording still replays', async () => {
  const { stdout } = await beeproom('replay', VERSION_2, '--json');
  expect(JSON.parse(stdout)).toMatchObject({ matches: true, nodes: 5, complete: true });
});

test('a version 1 recording is shown as an MIS with no steps', async () => {
  const { header } = await digestOf(FIXTURE);
  expect(definitionIn(header)).toMatchObject({ problem: { name: 'mis' }, steps: [] });
});

test('a version 1 recording still replays', async () => {
  const { code, stdout } = await beeproom('replay', FIXTURE, '--twin', '--json');
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    matches: true,
    slots: 150,
    reports: 731,
    twin: { departure: { slot: 7, node: 'Frog', cause: 'missed' }, divergedAtSlot: 15 },
  });
});
