import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordTrial, runTrial } from '../../../server/simulator/trial.ts';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { generateGraph } from '../../../shared/beeping/graph/generators.ts';

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const adversaries = fc.record({
  wake: maybe('staggered:20', 'beep', '3@9'),
  join: maybe('20%@1,20%@33'),
  crash: maybe('10%@0,20%@60', '100%@30', 'member@40,member@40,member@2'),
  miss: maybe(0.05),
  falseAlarm: maybe(0.01),
  repeat: maybe(3),
  without: maybe(['sender-detection']),
});

test.each(algorithms)("the quick loop scores $name as a phone's records do", (algorithm) => {
  const property = fc.property(adversaries, fc.nat(), (adversary, seed) => {
    const limits = { hold: 15, maxSlots: 200, perNode: true };
    const settings = { algorithm: algorithm.name, experiment: true, ...adversary, ...limits };
    const trial = { graph: generateGraph('gnp:12,0.3', seed), algorithm, settings, seed };
    expect(runTrial(trial)).toEqual(recordTrial(trial, () => {}));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
