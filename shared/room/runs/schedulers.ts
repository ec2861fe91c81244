import { buildGraph, edgesOf, numberedNames } from '../../beeping/graph/graph.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { randomStream } from '../../random.ts';
import { isOnLanes } from '../intake/graph-choice.ts';
import type { Roster } from '../roster/roster.ts';
import { inventSeats, nearestCountOf, seatAmong } from '../survey/links/neighbours.ts';
import type { Survey } from '../survey/survey.ts';
import { AcousticScheduler } from './acoustic-scheduler.ts';
import { asRunGraph } from './chosen-graph.ts';
import type { LineUp } from './line-up.ts';
import { earshotOverlay, nearestOverlay, type Overlay } from './overlay.ts';
import type { RunContext, Scheduler } from './scheduler.ts';
import { type DrawGraph, SimulatedScheduler } from './simulated-scheduler.ts';

/** The scheduler of a run's medium, on the run's graph. */
export function schedulerFor(
  request: RunRequest,
  lineUp: LineUp,
  survey: Survey,
  context: RunContext,
): Scheduler {
  const { medium, graph: choice, slotMs } = request;
  const { nodes, graph } = lineUp;
  const nearest = nearestCountOf(choice);
  if (medium === 'acoustic') {
    const chosen = nearest ? nearestOverlay(nearest) : graph && (() => edgesOf(graph));
    const inEarshot = earshotOverlay(survey.lobby.settings.reach);
    const overlay = isOnLanes(request, lineUp.setting) ? (chosen ?? inEarshot) : undefined;
    const setting = { survey, request, nodes, overlay };
    return new AcousticScheduler(context, setting);
  }
  if (!nearest) return new SimulatedScheduler(context, () => asRunGraph(graph), slotMs);
  const draw = onSimulatedSeats(lineUp, survey, context.roster, nearestOverlay(nearest));
  return new SimulatedScheduler(context, draw, slotMs);
}

/** On the map if all who start are on it, and else on made-up seats. A latecomer sits down beside somebody. */
function onSimulatedSeats(
  { nodes, setting }: LineUp,
  { seating }: Survey,
  roster: Roster,
  overlay: Overlay,
): DrawGraph {
  const random = randomStream(setting.seed, 'seats');
  const isMapped = nodes.every((node) => seating.of(node));
  const seats = isMapped
    ? nodes.map((node) => seating.of(node)!)
    : inventSeats(nodes.length, random);
  return (electing) => {
    const { entries } = roster;
    for (const { index, node } of entries.slice(seats.length)) {
      seats[index] = (isMapped && seating.of(node)) || seatAmong(seats, random);
    }
    const positions = [...seats];
    const edges = overlay(entries, { positions }, electing);
    return { ...asRunGraph(buildGraph(numberedNames(entries.length), edges)), positions };
  };
}
