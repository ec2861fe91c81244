import { edgesOf } from '../../beeping/graph/graph.ts';
import type { RunGraph } from '../../beeping/records/recording.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { randomStream } from '../../random.ts';
import { inventSeats, nearestCountOf, nearestGraph } from '../survey/links/neighbours.ts';
import type { Survey } from '../survey/survey.ts';
import { AcousticScheduler } from './acoustic-scheduler.ts';
import { asRunGraph } from './chosen-graph.ts';
import type { LineUp } from './line-up.ts';
import { nearestOverlay } from './overlay.ts';
import type { RunContext, Scheduler } from './scheduler.ts';
import { SimulatedScheduler } from './simulated-scheduler.ts';

/** The scheduler of a run's medium, on the run's graph. */
export function schedulerFor(
  { medium, graph: choice, slotMs }: RunRequest,
  lineUp: LineUp,
  survey: Survey,
  context: RunContext,
): Scheduler {
  const { nodes, graph } = lineUp;
  const nearest = nearestCountOf(choice);
  if (medium === 'simulated') {
    const runGraph = nearest ? simulatedSeats(lineUp, survey, nearest) : asRunGraph(graph);
    return new SimulatedScheduler(context, runGraph, slotMs);
  }
  const overlay = nearest ? nearestOverlay(nearest) : graph && (() => edgesOf(graph));
  const followsSeats = nearest !== undefined;
  return new AcousticScheduler(context, { survey, nodes, overlay, followsSeats, slotMs });
}

/** `near:K` on the simulated medium: on the map if all are on it, and else on made-up seats. */
function simulatedSeats(
  { nodes, setting }: LineUp,
  { seating }: Survey,
  nearest: number,
): RunGraph {
  const measured = nodes.map((node) => seating.of(node) ?? null);
  const positions = measured.includes(null)
    ? inventSeats(nodes.length, randomStream(setting.seed, 'seats'))
    : measured;
  return { ...asRunGraph(nearestGraph(setting.names, { positions }, nearest)), positions };
}
