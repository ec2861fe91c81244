import { expect, onTestFinished, test } from 'vitest';
import { replay } from '../../server/analysis/replay.ts';
import { loadInputs } from '../../server/formats/settings/input-file.ts';
import {
  BEEP,
  defineAlgorithm,
  defineProblem,
  simulate,
  startSimulatedRoom,
} from '../../server/index.ts';
import { algorithms } from '../../shared/beeping/algorithms/registry.ts';
import { scratchFile } from '../support/cli.ts';
import { openHall, row } from '../support/quick-hall.ts';

const WAVE = { algorithm: 'distance', graph: 'path:4', input: { 1: 1 } };
const HOPS = { 0: 1, 1: 0, 2: 1, 3: 2 };

test('a node gets its input or null, and a check gets the inputs and names of those present', () => {
  const seen = [];
  const algorithm = defineAlgorithm({
    name: 'echo',
    problem: defineProblem({
      name: 'any',
      check: (_outputs, _edges, nodes) => seen.push(nodes) > 0,
    }),
    *run(node) {
      node.output = node.input;
      while (true) yield BEEP;
    },
  });
  const graph = { names: ['0', 'lab', 'shed', 'gone'], edges: [] };
  const [run] = simulate({ algorithm, graph, input: '0=1,lab=red,gone=2', crash: 'gone@3' }).runs;
  expect(run.outputs).toEqual({ 0: 1, lab: 'red', shed: null, gone: null });
  expect(seen.at(-1)).toEqual({ names: ['0', 'lab', 'shed'], inputs: [1, 'red', null] });
  expect(run.notes).toEqual([expect.stringContaining('passes while some nodes have no output')]);
  expect(() => simulate({ algorithm, graph, input: { attic: 1 } })).toThrow(
    'An input is for "attic"',
  );
});

test('the wave gives each node its distance from the nearest source, and again after a crash', () => {
  expect(simulate(WAVE).runs[0].outputs).toEqual(HOPS);
  const [run] = simulate({
    ...WAVE,
    graph: 'ring:6',
    input: { 0: 1, 1: 'too' },
    crash: '2@40',
  }).runs;
  expect(run.outputs).toEqual({ 0: 0, 1: 0, 2: null, 3: 3, 4: 2, 5: 1 });
  expect(simulate({ ...WAVE, graph: 'path:30', input: { 0: 1 } }).totalSlots.median).toBe(29);
});

test('by sound, the host moves the source, and the recording replays', async () => {
  const hall = await openHall({ devices: row(4) });
  const run = hall.start(WAVE);
  await run.untilStable();
  expect(run.view.outputs).toEqual(HOPS);
  run.act({ action: 'input', node: '1', input: null });
  run.act({ action: 'input', node: '3', input: 'source' });
  await hall.until(() => run.view.outputs[0] === 3 && run.view.valid);
  run.stop();
  expect(await replay(run.records, algorithms)).toMatchObject({ matches: true });
});

test('a simulated room takes inputs, and refuses a new one if the algorithm takes no latecomer', async () => {
  const room = await startSimulatedRoom();
  onTestFinished(room.close);
  const run = await room.start(WAVE);
  expect((await run.untilStable()).outputs).toEqual(HOPS);
  await run.setInput('3', 1);
  expect((await run.untilStable()).outputs).toEqual({ ...HOPS, 3: 0 });
  const oneShot = await room.start({ ...WAVE, algorithm: 'luby' });
  await expect(oneShot.setInput('3', 1)).rejects.toThrow('all nodes start in the same slot');
});

test.each([
  'node,input\n0,1.5\nlab,red\nshed,\n',
  '\uFEFF0;1,5\r\nlab;red\r\n',
  'Weights,\nnode,input\n0,1.5\nlab,red\n',
  'input,name\n1.5,0\nred,lab',
  'Remark;Input;Node ID\nfar;1,5;0\n;red;lab\nidle;;shed',
  '# weights\n0 1.5\nlab red',
  '0=1.5\nlab = red\n',
  '{"0": 1.5, "lab": "red", "shed": null}',
])('reads the file %j', (text) => {
  expect(loadInputs(scratchFile('inputs.txt', text))).toEqual({ 0: 1.5, lab: 'red' });
});

test.each([
  ['a,1\na,2', 'given two inputs'],
  ['a,1,2\nb,3,4', 'Give two columns'],
  ['0,1.5\n1,#DIV/0!', 'line 2: "#DIV/0!" is not a number'],
  ['0,1.5\n1,(2.5)', 'line 2: "(2.5)" is not a number'],
  ['0,1\n1,"1,250"', 'line 2: "1,250" may be 1250 or 1.25'],
  ['[1, 2]', 'Give an object'],
  ['', 'no input'],
])('refuses the file %j', (text, cause) => {
  expect(() => loadInputs(scratchFile('inputs.txt', text))).toThrow(cause);
});

test.each([
  ['node,age,size\n0,1,2\n', 'head two of them'],
  ['node,input\n0,\n', 'holds no input'],
])('the table %j is refused', (text, cause) => {
  expect(() => loadInputs(scratchFile('inputs.csv', text))).toThrow(cause);
});

test.each([
  ['0,1.5\n1,"1,250"', { 0: 1.5, 1: 1250 }],
  ['0;1,5\n1;1,250', { 0: 1.5, 1: 1.25 }],
  ['0;1,5\n1;1.250', { 0: 1.5, 1: 1250 }],
  ['0,TRUE\n1,false', { 0: true, 1: false }],
])('the cells of %j are read as the whole column spells them', (text, inputs) => {
  expect(loadInputs(scratchFile('inputs.csv', text))).toEqual(inputs);
});
