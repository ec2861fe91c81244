import { auto, suitedAlgorithm, suitedTop } from '../../beeping/algorithms/auto.ts';
import { levels } from '../../beeping/algorithms/levels.ts';
import { type Graph, neighboursOf } from '../../beeping/graph/graph.ts';
import type { RunSetting } from '../../beeping/model/planning.ts';
import { grantsOf } from '../../beeping/model/rules.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { waitUntil } from '../../clock/clock.ts';
import { BACK_WITHIN_MS } from '../../limits.ts';
import { Refusal } from '../../refusal.ts';
import { nodesOf, type RoomNode } from '../devices/device.ts';
import { hasOwnSize } from '../intake/graph-choice.ts';
import { type Scene, standingsIn } from '../intake/standings.ts';
import { mapWarning } from '../survey/fit/map-quality.ts';
import { nearestCountOf } from '../survey/links/neighbours.ts';
import { heardNobody } from '../survey/links/reach.ts';
import { assignNodes } from './assign-nodes.ts';

const NOBODY_HEARD =
  'No phone heard another in the roll call, so each will elect itself. Have them turned up, held up and brought closer, and start again.';

/** Who starts a run, and with what. */
export interface LineUp {
  /** By index. */
  nodes: readonly RoomNode[];
  /** The one that was chosen. That of `near:K` follows from the seats. */
  graph?: Graph;
  setting: RunSetting;
  notes: string[];
}

interface Preparation extends Scene {
  /** The run has been stopped meanwhile. */
  calledOff(): boolean;
}

/** The places at the start, if every node that is ready were to play. Throws if there are none. */
export function expectedPlaces({ survey: { lobby }, request, setting }: Scene) {
  return assignNodes(request, setting, nodesOf(lobby.readyFor(request.medium)));
}

/** On the simulated medium, bots fill the empty places of a graph for as long as the run lasts. */
export function lineUpSimulated(scene: Scene): LineUp {
  const { request, setting, survey } = scene;
  const { graph, places } = expectedPlaces(scene);
  const nodes = places.map((node, index) => node ?? survey.lobby.addGuest(graph!.names[index]!));
  return { nodes, graph, setting: settingFor(setting, request, nodes, graph, true), notes: [] };
}

/** Calls the roll if it is due. Undefined if the run was called off. */
export async function lineUpBySound(preparation: Preparation): Promise<LineUp | undefined> {
  const { request, setting, survey, calledOff } = preparation;
  const placeCount = expectedPlaces(preparation).places.length;
  await survey.ensure();
  if (hasOwnSize(request.graph)) await fillPlaces(placeCount, preparation);
  if (calledOff()) return undefined;

  const { graph, places } = measuredPlaces(preparation);
  let nodes = places as readonly RoomNode[];
  if (graph) {
    // The graph's neighbours are to sit near each other. Namesakes keep their places.
    const namesakes = [...nodes.keys()].filter((at) => nodes[at]!.name === graph.names[at]);
    const seats = await survey.calculate(
      'layOnSeats',
      graph,
      survey.calibrationOf(nodes),
      setting.seed,
      namesakes,
    );
    nodes = seats.map((seat) => nodes[seat]!);
  }
  if (calledOff()) return undefined;

  const halfDuplex = nodes.filter((node) => survey.of(node.device)?.duplex === false).length;
  const chosen = settingFor(setting, request, nodes, graph, 2 * halfDuplex <= nodes.length);
  const { name, bearsHalfDuplex } = chosen.algorithm;
  const notes: string[] = [];
  if (
    halfDuplex > 0 &&
    !bearsHalfDuplex &&
    grantsOf(chosen.rules, chosen.algorithm).senderDetection
  ) {
    notes.push(`${name} needs nodes that hear while they beep, and ${halfDuplex} here cannot.`);
  }
  const calibration = survey.calibrationOf(nodes);
  const warning = nearestCountOf(request.graph) && mapWarning(calibration);
  if (nodes.length > 1 && heardNobody(calibration)) notes.push(NOBODY_HEARD);
  else if (warning) notes.push(warning);
  return { nodes, graph, setting: chosen, notes };
}

function measuredPlaces(scene: Scene) {
  const standings = standingsIn(scene);
  const starting = standings.filter(({ status }) => status.is === 'measured');
  if (starting.length === 0 && standings.some(({ tooSlow }) => tooSlow)) {
    const { maxSlotMs } = scene.settings;
    throw new Refusal(409, `No phone can keep to slots of ${maxSlotMs} ms. Accept a longer slot.`);
  }
  return assignNodes(scene.request, scene.setting, nodesOf(starting.map(({ device }) => device)));
}

/** A graph of a given size cannot start without its nodes. Only for that is the roll called twice. */
async function fillPlaces(count: number, { survey, calledOff }: Preparation): Promise<void> {
  const { lobby } = survey;
  const isFilled = () => calledOff() || nodesOf(survey.measured).length >= count;
  await waitUntil(lobby.clock, () => isFilled() || survey.awaited.length === 0, BACK_WITHIN_MS);
  if (!isFilled() && nodesOf(lobby.soundDevices).length >= count) await survey.call();
}

/** `auto` is decided only here, by the very nodes that start the run. */
function settingFor(
  setting: RunSetting,
  request: RunRequest,
  nodes: readonly RoomNode[],
  graph: Graph | undefined,
  mostHearWhilePlaying: boolean,
): RunSetting {
  const named = { ...setting, names: nodes.map(({ name }) => name), graphNames: graph?.names };
  if (setting.algorithm !== auto) return named;

  const algorithm = suitedAlgorithm(
    setting.rules,
    request.graph !== undefined,
    mostHearWhilePlaying,
  );
  const rules = { ...setting.rules, algorithm: algorithm.name };
  if (algorithm === levels) rules.set = { top: suitedTop(largestDegreeOf(request, graph)) };
  return { ...named, algorithm, rules };
}

/** On `near:K` the links change as people come and go, and hardly any node gets three times K. */
function largestDegreeOf(request: RunRequest, graph: Graph | undefined): number {
  if (!graph) return 3 * nearestCountOf(request.graph)!;
  return Math.max(...graph.names.map((_, node) => neighboursOf(graph, node).length));
}
