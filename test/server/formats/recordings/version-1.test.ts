import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { beeproom } from '../../../support/cli.ts';

/** Written by the server: five bots on a ring, 5% missed beeps, one crash and revival. Never edit it. */
const FIXTURE = fileURLToPath(new URL('../../../fixtures/recording-v1.jsonl', import.meta.url));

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
