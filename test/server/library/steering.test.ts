import { expect, onTestFinished, test } from 'vitest';
import {
  buildGraph,
  defineAlgorithm,
  InputError,
  simulate,
  startSimulatedRoom,
} from '../../../server/index.ts';
import { algorithmFile } from '../../support/algorithm-files.ts';
import { scratchFile } from '../../support/cli.ts';
import { membersOf } from '../../support/room.ts';

async function open(options?) {
  const room = await startSimulatedRoom(options);
  onTestFinished(room.close);
  return room;
}

test('a crashed member is replaced, and comes back, at the same slots every time', async () => {
  const room = await open();
  async function story() {
    const run = await room.start({ algorithm: 'room', graph: 'clique:5', seed: 1 });
    const [leader] = membersOf(await run.untilStable());
    await run.crash(leader);
    const after = await run.untilStable();
    expect([after.states[leader], membersOf(after).length]).toEqual(['away', 1]);
    await run.revive(leader);
    const back = await run.untilStable();
    expect(back.states[leader]).toBe('inactive');
    expect(await run.stop()).toMatchObject({ status: 'finished' });
    expect(await run.recording()).toMatch(/"action":"revive".*"type":"end"/s);
    return [leader, after.slot, back.slot];
  }
  expect(await story()).toEqual(await story());
});

test('a run steps, wakes a node by its name in the graph, and waits for a condition', async () => {
  const room = await open({ bots: 2 });
  const run = await room.start({ algorithm: 'room', graph: 'path:2', wake: 'host', crash: '1@2' });
  expect(await run.step(3)).toMatchObject({
    slot: 3,
    paused: true,
    states: { Fox: 'asleep', Owl: 'away' },
  });
  await run.wake('0');
  await run.resume();
  expect((await run.until(({ states }) => states.Fox === 'mis')).valid).toBe(true);
  await expect(run.crash('nobody')).rejects.toThrow('No node is called "nobody"');
});

test('a wait that cannot end says what state the run is in', async () => {
  const room = await open();
  const asleep = { algorithm: 'room', graph: 'ring:3', wake: 'host' };
  const endless = await room.start(asleep);
  await endless.step(2);
  await expect(endless.untilStable({ timeoutMs: 20 })).rejects.toThrow(
    /within 20 ms. It is paused at slot 2. States: 3 asleep.* Uncovered: 0, 1, 2/,
  );
  const brief = await room.start({ ...asleep, slots: 5 });
  await expect(brief.untilStable()).rejects.toThrow(/before it ended. It is finished at slot 5/);
});

test('simulate and a room take the same graphs and seeds, with the same result', async () => {
  const room = await open();
  const listed = {
    names: ['a', 'b', 'c'],
    edges: [
      [0, 1],
      [1, 2],
    ],
  };
  const file = scratchFile('path.txt', 'a b\nb c\n');
  for (const graph of [listed, buildGraph(listed.names, listed.edges), file, 'tree:9']) {
    for (const seed of ['word', -3]) {
      const request = { algorithm: 'room', graph, seed };
      const [{ mis, simulatedSlots: slots }] = simulate({ ...request, hold: 3 }).runs;
      expect(membersOf(await room.run({ ...request, slots }))).toEqual(mis.sort());
    }
  }
});

test('a room runs a file, and a fault in it ends that run alone', async () => {
  const room = await open({ algorithms: [algorithmFile()] });
  const request = { graph: 'path:1', slots: 9 };
  expect(
    await room.run({ ...request, algorithm: algorithmFile("throw 'No';", 'bad') }),
  ).toMatchObject({
    status: 'interrupted',
    error: 'mine.ts:6: At node 0, in slot 3: No.',
  });
  expect(await room.run({ ...request, algorithm: 'mine' })).toMatchObject({ valid: true });
});

test('simulate shows each slot, on the ideal medium and in a room', async () => {
  for (const where of [{ graph: 'clique:3' }, { room: 3 }]) {
    const slots = [];
    const { runs } = await simulate({
      algorithm: 'room',
      hold: 2,
      ...where,
      onSlot: (slot) => slots.push(slot),
    });
    expect(slots.map(({ slot }) => slot)).toEqual([...Array(runs[0].simulatedSlots).keys()]);
    expect(membersOf(slots.at(-1))).toEqual(runs[0].mis);
    expect(slots.find(({ beeped }) => beeped.length === 1).heard).toHaveLength(2);
  }
});

test('an option that the library does not know is refused', async () => {
  const request = { algorithm: 'room', graph: 'ring:4' };
  await expect(startSimulatedRoom({ bot: 3 })).rejects.toThrow(/bots/);
  const room = await open();
  await expect(room.start({ ...request, medium: 'acoustic' })).rejects.toThrow(InputError);
  const run = await room.start(request);
  await expect(run.untilStable({ timeout: 5 })).rejects.toThrow(/timeoutMs/);
  await expect(run.step('two')).rejects.toThrow(InputError);
  for (const options of [undefined, { ...request, onSlot: true }, { ...request, format: 3 }]) {
    expect(() => simulate(options)).toThrow(InputError);
  }
  const algorithm = defineAlgorithm({ name: 'mine', halt: true, *run() {} });
  expect(() => simulate({ ...request, algorithm })).toThrow('Did you mean "halts"?');
});

test('a room may be given as what its file would hold', async () => {
  const request = { algorithm: 'room', hold: 2 };
  expect(await simulate({ ...request, room: { devices: 2 } })).toMatchObject({
    devices: 2,
    failed: 0,
  });
  await expect(simulate({ ...request, room: { device: 2 } })).rejects.toThrow(InputError);
});
