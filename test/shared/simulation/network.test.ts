import { expect, test } from 'vitest';
import { algorithms } from '../../../shared/algorithms/registry.ts';
import { generateGraph } from '../../../shared/graph/generators.ts';
import { neighboursOf } from '../../../shared/graph/graph.ts';
import { SlotLoop } from '../../../shared/node/slot-loop.ts';
import { planNodes } from '../../../shared/simulation/adversary.ts';
import { idealMedium } from '../../../shared/simulation/ideal-medium.ts';
import { Network } from '../../../shared/simulation/network.ts';

const cases = algorithms.flatMap(({ name }) =>
  [1, 3].map((repeat) => ({ algorithm: name, repeat })),
);

test.each(cases)(
  "the simulator's short cuts change nothing for $algorithm, sent $repeat times",
  (run) => {
    const graph = generateGraph('gnp:24,0.4', 1);
    const rules = {
      ...run,
      wake: 'staggered:20',
      join: '20%@1,20%@33',
      crash: '10%@0,20%@150',
      experiment: true,
    };
    const plans = planNodes(rules, graph.names, 1);
    const network = new Network(graph, plans, idealMedium(graph));
    const loops = plans.map((plan) => new SlotLoop(plan));
    const beepCounts = plans.map(() => 0);

    for (let slot = 0; slot < 400; slot++) {
      const present = (node: number) => slot >= plans[node]!.firstSlot;
      const beeping = loops.map((loop, node) => present(node) && loop.beeps(slot));
      const states = loops.map((loop, node) => {
        if (!present(node)) return 'away';
        beepCounts[node]! += Number(beeping[node]);
        loop.finish(neighboursOf(graph, node).some((other) => beeping[other]));
        return loop.state;
      });
      network.step();
      expect(loops.map((_, node) => network.referee.stateOf(node)).join()).toBe(states.join());
    }
    expect([...network.beepCounts]).toEqual(beepCounts);
  },
);
