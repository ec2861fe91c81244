import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { neighboursOf } from '../../../../shared/beeping/graph/graph.ts';
import { NODE_STATES, type NodeState } from '../../../../shared/beeping/model/state.ts';
import { neighbourhoodsOf } from '../../../../shared/beeping/referee/neighbourhoods.ts';
import { Referee } from '../../../../shared/beeping/referee/referee.ts';

test('the running verdict equals one worked out from scratch', () => {
  const changes = fc.array(fc.tuple(fc.nat(4), fc.constantFrom(...NODE_STATES)), {
    minLength: 20,
    maxLength: 40,
  });
  fc.assert(
    fc.property(fc.nat(), changes, (seed, changes) => {
      const graph = generateGraph('gnp:5,0.5', seed);
      const referee = new Referee();
      referee.setGraph(neighbourhoodsOf(graph));
      const states = graph.names.map((): NodeState => 'away');
      const membersBeside = (node: number) =>
        [...neighboursOf(graph, node)].filter((other) => states[other] === 'mis');
      for (const [node, state] of changes) {
        referee.setState(node, state);
        states[node] = state;
        const conflicts = states.flatMap((own, a) =>
          own === 'mis'
            ? membersBeside(a)
                .filter((b) => a < b)
                .map((b) => [a, b])
            : [],
        );
        const uncovered = [...states.keys()].filter(
          (a) => !['mis', 'away'].includes(states[a]!) && membersBeside(a).length === 0,
        );
        const valid = conflicts.length + uncovered.length === 0 && states.includes('mis');
        const stable = valid && !states.includes('competing') && !states.includes('asleep');
        referee.closeSlot(0);
        expect([
          referee.conflicts(),
          referee.uncovered(),
          referee.valid,
          referee.stableAtSlot === 0,
        ]).toEqual([conflicts, uncovered, valid, stable]);
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});
