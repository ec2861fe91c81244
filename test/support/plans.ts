import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { planNodes } from '../../shared/beeping/model/planning.ts';

/** The plans of a live simulated run with seed 1. */
export function plansFor(rules, names, algorithm = findAlgorithm(rules.algorithm)) {
  return planNodes({ rules, algorithm, medium: 'simulated', names, seed: 1 });
}
