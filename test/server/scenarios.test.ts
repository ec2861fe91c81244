import { expect, onTestFinished, test } from 'vitest';
import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { LESSONS } from '../../shared/room/runs/lessons.ts';
import { SCENARIOS } from '../../shared/room/runs/scenarios.ts';
import { beeproom } from '../support/cli.ts';
import { openRoom, socketNode } from '../support/room.ts';

test('every scenario that the room lists starts by its name, with the rules that are listed', async () => {
  const room = await openRoom({ bots: 16 });
  onTestFinished(room.close);
  const { scenarios } = await room.call('GET', '/scenarios');
  expect(scenarios.map(({ name }) => name)).toEqual(SCENARIOS.map(({ name }) => name));
  for (const { name, algorithm, set } of scenarios) {
    const run = await room.start({ scenario: name, medium: 'simulated', slotMs: 1, seed: 1 });
    await expect.poll(run.view).toMatchObject({ scenario: name, stableAtSlot: expect.any(Number) });
    const [{ scenario, rules }] = await run.records();
    expect(scenario).toBe(name);
    if (algorithm !== 'auto') expect([rules.algorithm, rules.set]).toEqual([algorithm, set]);
  }
});

test('a scenario takes other fields, but no algorithm, and an unknown one lists the others', async () => {
  const room = await openRoom({ bots: 4 });
  onTestFinished(room.close);
  const run = await room.start({ scenario: 'noise', graph: 'path', miss: 0.2 });
  expect((await run.view()).edges).toHaveLength(3);
  expect((await run.records())[0].rules).toMatchObject({ miss: 0.2, falseAlarm: 0.05 });
  await expect(room.start({ scenario: 'ring', algorithm: 'luby' })).rejects.toThrow('not both');
  await expect(room.start({ scenario: 'algorithm-5' })).rejects.toThrow('algorithm-4');
});

test('where a graph has too few places, people get them before bots', async () => {
  const room = await openRoom({ bots: 4 });
  onTestFinished(room.close);
  for (const name of ['Ada', 'Ben', 'Cy']) onTestFinished(socketNode(room.joinUrl, { name }).close);
  await expect.poll(room.statuses).toMatchObject({ Ada: 'failed', Ben: 'failed', Cy: 'failed' });
  const run = await room.start({ algorithm: 'room', medium: 'simulated', graph: 'ring:4' });
  expect(Object.keys((await run.view()).states)).toEqual(
    expect.arrayContaining(['Ada', 'Ben', 'Cy']),
  );
});

test.each([
  ['algorithm-1', [], { algorithm: 'known-size', set: { c: 1 } }],
  ['algorithm-4', ['--graph', 'ring:9', '--set', 'k=9'], { set: { cap: 6, k: 9 } }],
  ['crash', [], { algorithm: 'levels', crash: 'needed-member@30' }],
  ['distance', ['--room', '4', '--hold', '2'], { algorithm: 'distance', set: { frame: 4 } }],
])('sim runs the scenario %s %j', async (scenario, flags, settings) => {
  const { stdout } = await beeproom('sim', '--scenario', scenario, '--json', ...flags);
  expect(JSON.parse(stdout)).toMatchObject({ settings, failed: 0 });
});

test.each(LESSONS)(
  'the lesson on $algorithm has words for each of its steps',
  ({ algorithm, steps }) => {
    expect(steps).toHaveLength(Object.keys(findAlgorithm(algorithm).steps).length);
  },
);
