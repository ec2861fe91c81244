import { expect, test } from 'vitest';
import { BUILT_IN } from '../../../client/playground/state/built-in.ts';
import { compile, compileTraced } from '../../../client/playground/worker/compile.ts';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { SlotLoop } from '../../../shared/beeping/model/slot-loop.ts';
import { inspect } from '../../../shared/beeping/records/inspection.ts';
import { algorithmWith } from '../../support/playground.ts';

function planFor({ name, parameters }) {
  return {
    algorithm: name,
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([key, one]) => [key, one.default]),
    ),
    seed: '1/a',
    grants: { sizeBound: 8, slotNumber: true, senderDetection: true, wakeOnBeep: true },
    firstSlot: 0,
    wakeSlot: 0,
    crashSlot: null,
    repeat: 1,
    arbitraryStart: false,
  };
}

/** The life of a node that hears a beep in each slot with a 1. */
function pastOf(algorithm, channel: string) {
  const plan = planFor(algorithm);
  const loop = new SlotLoop(plan, algorithm);
  const reports = [...channel].map((bit, slot) => {
    const action = loop.beeps(slot) ? 'beep' : 'listen';
    loop.finish(bit === '1');
    return { slot, action, heard: bit === '1', state: loop.state };
  });
  return { plan, reports };
}

const findingIn = (code: string, channel: string) =>
  inspect(compileTraced(code), pastOf(compile(code).algorithm, channel));

test('a finding has the line of the slot, and the variables before and after it', () => {
  const code = algorithmWith(`let count = 0, seen = new Set();
    for (const { round } of [{ round: 'first' }]) while (true) {
      yield BEEP;
      const heard = yield LISTEN;
      if (heard) seen.add(count += 1 / 3);
    }`);
  expect(findingIn(code, '000').line).toBe(7);
  const { line, excerpt, variables } = findingIn(code, '0001');
  expect(excerpt.find((one) => one.line === line).text.trim()).toBe('const heard = yield LISTEN;');
  expect(variables).toEqual([
    { name: 'node.state', before: '"competing"', after: '"competing"' },
    { name: 'count', before: '0', after: '0.333333…' },
    { name: 'seen', before: '[]', after: '[0.3333333333333333]' },
    { name: 'round', before: '"first"', after: '"first"' },
    { name: 'heard', before: undefined, after: 'true' },
  ]);
});

test('nothing is made up of a node that has ended, or whose code has changed', () => {
  const code = algorithmWith('yield BEEP;');
  expect(findingIn(code, '00')).toEqual({ none: 'ended' });
  const past = pastOf(compile(code).algorithm, '0');
  expect(inspect(compileTraced(algorithmWith('yield LISTEN;')), past)).toEqual({ none: 'differs' });
});

test.each(algorithms)('a node of $name is found at a yield of its source', (algorithm) => {
  const { code } = BUILT_IN.find(({ name }) => name === algorithm.name);
  const { line, excerpt } = inspect(compileTraced(code), pastOf(algorithm, '0'));
  expect(excerpt.find((one) => one.line === line).text).toContain('yield');
});

test.each([
  ["yield BEEP;\nthrow 'boom';", 6],
  ["node.step = 'open;\nyield BEEP;\nnode.state = 'mis';", 5],
  ["node.state = 'MIS';\nnode.output = 1;\nyield BEEP;", 5],
  ["node.state = 'mis';\nnode.output = {};\nyield BEEP;", 6],
  ['while (true) {\nfor (let n = 0; n < 1e5; n++) node.chance(0.5);\n}', 5],
  ['for (let n = 0; n < 9; n++) {\nwhile (true) "x".repeat(1e6).split("");\n}', 6],
])('the mistake in %j is placed at its own line', (body, line) => {
  expect(() => pastOf(compile(algorithmWith(body)).algorithm, '00')).toThrow(
    `algorithm.ts:${line}: `,
  );
});
