import { expect, onTestFinished, test } from 'vitest';
import { simulate, startSimulatedRoom } from '../../server/index.ts';
import { recordTrial } from '../../server/simulator/trial.ts';
import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { generateGraph } from '../../shared/beeping/graph/generators.ts';
import { beeproom } from '../support/cli.ts';
import { experimentFile } from '../support/experiments.ts';
import { trialIn } from '../support/modelled-rooms.ts';
import { openRoom } from '../support/room.ts';

const model = { devices: 4, widthM: 4, depthM: 3, rt60S: 0.2, seed: 3 };
const graph = generateGraph('ring:4', 1);

async function liveRun(request, roomOptions = {}) {
  const room = await openRoom(roomOptions);
  onTestFinished(room.close);
  const run = await room.start({
    medium: 'simulated',
    graph: 'ring:4',
    seed: 1,
    slotMs: 1,
    ...request,
  });
  return { room, run };
}

/** The record of a run's slot `slots` - 1, on each medium. */
async function onEveryMedium(rules, slots: number) {
  const settings = { ...rules, hold: slots, maxSlots: slots, overlay: graph };
  const trial = { algorithm: findAlgorithm(rules.algorithm), settings, seed: 1 };
  const [ideal, modelled] = [[], []];
  recordTrial({ ...trial, graph }, (record) => ideal.push(record));
  await trialIn(model, settings, 1, (record) => modelled.push(record));
  const { run } = await liveRun({ ...rules, slots });
  await expect.poll(run.view).toMatchObject({ status: 'finished' });
  return [ideal, modelled, await run.records()].map((records) =>
    records.find(({ type, slot }) => type === 'slot' && slot === slots - 1),
  );
}

test('a slot in which a node beeps is not one in which it listened', async () => {
  const slots = await onEveryMedium({ algorithm: 'room' }, 19);
  expect(slots.map(({ channel }) => channel.listened)).toEqual([62, 62, 62]);
});

test('a beeper listens with sender detection, and not when that is withheld', async () => {
  const listened = async (without) => {
    const rules = { algorithm: 'collision-detect', without, experiment: true };
    return (await onEveryMedium(rules, 6)).map(({ channel }) => channel.listened);
  };
  expect(await listened([])).toEqual([24, 24, 24]);
  const withheld = await listened(['sender-detection']);
  expect(new Set(withheld).size).toBe(1);
  expect(withheld[0]).toBeLessThan(24);
});

test('a run in which every node has crashed has elected nobody', async () => {
  const rules = { algorithm: 'room', crash: '100%@3' };
  const slots = await onEveryMedium(rules, 6);
  expect(slots.map(({ verdict }) => verdict.valid)).toEqual([false, false, false]);
  expect(simulate({ ...rules, graph, maxSlots: 50 })).toMatchObject({ failed: 1 });
});

test('a node that crashed on schedule can be revived', async () => {
  const { run } = await liveRun({ algorithm: 'room', crash: '0@10' });
  const state = async () => (await run.view()).states[0];
  await expect.poll(async () => (await run.view()).slot).toBeGreaterThan(12);
  expect(await state()).toBe('away');
  await run.act('revive', { node: '0' });
  await expect.poll(state).toMatch(/mis|inactive/);
});

test('an algorithm that halts is refused a crash, by schedule and by the host', async () => {
  const [rules, refusal] = [{ algorithm: 'luby', crash: '0@5' }, /luby halts/];
  expect(() => simulate({ ...rules, graph })).toThrow(refusal);
  await expect(trialIn(model, { ...rules, overlay: graph }, 1)).rejects.toThrow(refusal);
  await expect(liveRun(rules)).rejects.toThrow(refusal);
  const { run } = await liveRun({ algorithm: 'luby' });
  await expect(run.act('crash', { node: '0' })).rejects.toThrow(refusal);
});

test("setting the number of bots leaves a run's own bots playing", async () => {
  const { room, run } = await liveRun({ algorithm: 'room' }, { bots: 1 });
  await room.call('PUT', '/room/bots', { count: 1 });
  expect((await room.room()).nodes).toHaveLength(4);
  await expect.poll(run.view).toMatchObject({ valid: true, status: 'running' });
  expect(Object.values((await run.view()).states)).not.toContain('away');
});

test('a crash after the end of a run is a mistake in a file, and a note in a result', async () => {
  const file = experimentFile(
    'version: 1\nmedium: simulated\nalgorithms: [room]\ngraphs: [ring:4]\nslots: 100\nadversary: {crash: 0@500}',
  );
  const { code, stderr } = await beeproom('run', file, '--check');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/slot 500/)]);
  const room = await startSimulatedRoom();
  onTestFinished(room.close);
  const { notes } = await room.run({
    algorithm: 'room',
    graph: 'ring:4',
    slots: 20,
    crash: '0@500',
  });
  expect(notes).toEqual([expect.stringMatching(/slot 500, after the run's 20 slots/)]);
});

test('member@SLOT crashes the same member in that slot', async () => {
  const rules = { algorithm: 'room', crash: 'member@24' };
  const before = await onEveryMedium(rules, 24);
  const after = await onEveryMedium(rules, 25);
  const crashed = after[0].states.indexOf('x');
  expect(before.map(({ states }) => states[crashed])).toEqual(['m', 'm', 'm']);
  expect(after.map(({ states }) => states)).toEqual(Array(3).fill(after[0].states));
  const [early] = simulate({ algorithm: 'room', graph, crash: 'member@1', hold: 5 }).runs;
  expect(early.notes).toEqual(['No node was a member in slot 1, so none crashed.']);
});

test.each(['colours', 'waves'])('%s has the same outputs and steps', async (algorithm) => {
  const set = algorithm === 'colours' ? { count: 4 } : undefined;
  const [ideal, ...others] = await onEveryMedium({ algorithm, set }, 24);
  expect(ideal.verdict.valid).toBe(true);
  expect(others).toMatchObject(Array(2).fill({ outputs: ideal.outputs, steps: ideal.steps }));
});
