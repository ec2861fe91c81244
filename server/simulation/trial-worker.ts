import type { Graph } from '../../shared/graph/graph.ts';
import { graphForTrial } from '../../shared/simulation/simulate.ts';
import { runTrial, type Trial, type TrialSettings } from '../../shared/simulation/trial.ts';

export interface Batch {
  graph: string | Graph;
  settings: TrialSettings;
  seeds: number[];
}

export default function runBatch({ graph, settings, seeds }: Batch): Trial[] {
  return seeds.map((seed) => runTrial(graphForTrial(graph, seed), settings, seed));
}
