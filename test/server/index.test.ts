import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import {
  BEEP,
  buildGraph,
  defineAlgorithm,
  InputError,
  listenFor,
  simulate,
  startSimulatedRoom,
} from '../../server/index.ts';

const page = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
const examples = [...page.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code!);

test.each(examples)(
  'example %# of the library page holds against the built package',
  async (code) => {
    expect(code).toMatch(/assert\.\w+\(/);
    await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', code], {
      cwd: new URL('../..', import.meta.url),
    });
  },
);

test.each([
  {
    algorithm: 'room',
    wake: 'staggered:20',
    join: '20%@9',
    crash: '20%@40',
    miss: 0.1,
    falseAlarm: 0.02,
  },
  { algorithm: 'collision-detect', wake: 'beep', repeat: 3 },
])('a live simulated run of $algorithm equals the offline one', async (rules) => {
  const room = await startSimulatedRoom();
  onTestFinished(room.close);
  const run = { ...rules, graph: 'grid:4x4', seed: 3 };
  const [offline] = simulate({ ...run, hold: 5, perNode: true }).runs;
  const live = await room.run({ ...run, slots: offline!.simulatedSlots });
  expect(Object.values(live.states)).toEqual(offline!.perNode!.map(({ state }) => state));
});

test.each([
  [{ algorithm: 'room', graph: 'ring:8' }, /^slots: This field is missing/],
  [{ algorithm: 'room', slots: 1 }, /^The room is empty/],
  [{ algorithm: {}, graph: 'ring:8', slots: 1 }, /^algorithm: Give a name/],
])('a simulated room refuses %j with an InputError', async (request, message) => {
  const room = await startSimulatedRoom();
  onTestFinished(room.close);
  const error = await room.run(request).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([-1, 2.5, 2000])('a room of %f bots is refused before a port is opened', async (bots) => {
  await expect(startSimulatedRoom({ bots })).rejects.toThrow(/^bots: /);
});

test('runs that overlap take turns, and each goes to its end', async () => {
  const room = await startSimulatedRoom({ bots: 3 });
  onTestFinished(room.close);
  const runs = [1, 2].map((seed) => room.run({ algorithm: 'room', seed, slots: 30 }));
  expect(await Promise.all(runs)).toMatchObject([1, 2].map((seed) => ({ seed, slot: 30 })));
});

const custom = (step, more = {}) =>
  defineAlgorithm({
    name: 'mine',
    *run(node) {
      yield step(node);
    },
    ...more,
  });

test.each([
  [/^graph: Give a generator/, () => ({ graph: undefined })],
  [/^graph: Give a generator/, () => ({ graph: { names: ['a'] } })],
  [/same name/, () => ({ graph: buildGraph(['a', 'a'], []) })],
  [/from 0 to 1/, () => ({ graph: buildGraph(['a', 'b'], [['a', 'b']]) })],
  [/^algorithm: Give a name/, () => ({ algorithm: undefined })],
  [/mine yields something/, () => ({ algorithm: custom(() => true) })],
  [/mine yields something/, () => ({ algorithm: custom(() => 8) })],
  [/mine yields something/, () => ({ algorithm: custom(() => listenFor) })],
  [
    /state "member"/,
    () => ({ algorithm: custom((node) => Object.assign(node, { state: 'member' }) && BEEP) }),
  ],
  [/assumes "size"/, () => ({ algorithm: custom(() => BEEP, { assumes: ['size'] }) })],
])('simulate refuses a slip with an InputError: %s', (message, slip) => {
  const attempt = () => simulate({ algorithm: 'room', graph: 'ring:4', ...slip() });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test('`await using` stops a run and closes its room, even one that is closed already', async () => {
  const room = await startSimulatedRoom({ bots: 3 });
  const run = await room.start({ algorithm: 'room' });
  await run[Symbol.asyncDispose]();
  expect(run.view().status).toBe('finished');
  expect((await fetch(room.joinUrl)).ok).toBe(true);

  await room[Symbol.asyncDispose]();
  await expect(fetch(room.joinUrl)).rejects.toThrow('fetch failed');
  await room[Symbol.asyncDispose]();
});
