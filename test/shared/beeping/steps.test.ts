import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readRecording } from '../../../server/formats/recordings/read.ts';
import { recordTrial } from '../../../server/simulator/trial.ts';
import { findAlgorithm } from '../../../shared/beeping/algorithms/registry.ts';
import { generateGraph } from '../../../shared/beeping/graph/generators.ts';
import { stepAt } from '../../../shared/beeping/records/slot-columns.ts';

/** The texts of the steps at which some node beeped. */
function stepsOfBeeps(records, texts: string[]): string[] {
  const steps = records
    .filter(({ type }) => type === 'slot')
    .flatMap((slot) =>
      [...slot.actions].flatMap((action, at) => (action === 'b' ? (stepAt(slot, at) ?? []) : [])),
    );
  return [...new Set(steps)].sort().map((step) => texts[step]);
}

test('a slot holds the step that each node took in it, so nobody beeps at a step that only listens', () => {
  const algorithm = findAlgorithm('known-size');
  const records = [];
  const trial = {
    graph: generateGraph('path:8', 1),
    settings: { algorithm: algorithm.name, hold: 20 },
  };
  recordTrial({ ...trial, algorithm, seed: 1 }, (record) => records.push(record));
  expect(stepsOfBeeps(records, Object.keys(algorithm.steps))).toEqual(['compete', 'defend']);
  const waits = records.filter(({ steps }) => steps === '00000000');
  expect(waits).toHaveLength(3 * 4 ** 2);
});

test('the steps of a recording of version 3 are moved to their own slots as it is read', async () => {
  const path = fileURLToPath(new URL('../../fixtures/recording-v3.jsonl', import.meta.url));
  const stored = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const read = [];
  for await (const record of readRecording(path)) read.push(record);
  const firstNodeIn = (records) =>
    records.filter(({ type }) => type === 'slot').map((slot) => stepAt(slot, 0));
  expect(firstNodeIn(stored).slice(0, 4)).not.toContain(undefined);
  expect(firstNodeIn(read).slice(0, 5)).toEqual([undefined, ...firstNodeIn(stored).slice(0, 4)]);
});
