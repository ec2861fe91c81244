import type { Graph } from '../../../shared/beeping/graph/graph.ts';
import { describeCauses } from '../../../shared/files/report/rates.ts';
import { percent } from '../../../shared/numbers.ts';
import { printable } from '../../../shared/plain-text.ts';
import { summarizeRoom } from '../../experiments/room-trials.ts';
import { trialsOf } from '../../experiments/trials.ts';
import type { LoadedAlgorithm } from '../../formats/algorithms/load.ts';
import { loadRoom } from '../../formats/settings/room-file.ts';
import type { MapAccuracy } from '../../hall/map-accuracy.ts';
import type { CheckedSettings } from '../../simulator/settings.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { formatTable } from '../terminal/table.ts';
import { runTrials } from './run-trials.ts';

interface RoomChoices {
  room: string;
  graph?: string | Graph;
  algorithm: LoadedAlgorithm;
  settings: CheckedSettings;
}

/** `beeproom sim --room`. */
export async function simulateRoom(
  { room, graph, algorithm, settings }: RoomChoices,
  { json, ...options }: { workers: number; record?: string; json?: boolean },
) {
  const loaded = await loadRoom(room);
  const trials = trialsOf(algorithm, settings, { graph, room: loaded });
  const result = summarizeRoom(loaded, await runTrials(trials, options, (trial) => trial));
  const { runs, failed, devices, readyAfterS, notes } = result;
  printNotes([...notes, ...new Set(runs.flatMap((run) => run.notes ?? []))]);
  if (json) return printJson({ room, settings, ...result });
  const table = formatTable([
    ['Seed', 'slots', 'from Start, s', 'held, s', 'members', 'listened', 'missed', 'false alarms'],
    ...runs.map(({ seed, slots, startToStableS, heldS, mis, channel }) => [
      String(seed),
      slots,
      startToStableS,
      heldS,
      mis.length,
      channel.listened,
      channel.missed,
      channel.falseAlarms,
    ]),
  ]);
  const { slotMs, soundMs, map, onLanes } = runs[0]!;
  const algorithms = [...new Set(runs.map(({ algorithm }) => algorithm))].join(' or ');
  const lines = [
    `${algorithms} on ${devices} devices in the room model, ${onLanes ? 'on lanes' : 'in open air'}, simulated.`,
    `Ready after ${readyAfterS.toFixed(1)} s; slots of ${slotMs} ms, with ${soundMs} ms of sound.`,
    describeMap(map),
    `\n${table}\n\nTrials: ${runs.length}. Failed: ${failed}.`,
    describeCauses(runs.map(({ channel }) => channel)),
  ];
  console.log(printable(lines.join('\n').trimEnd()));
}

function describeMap({ placed, medianErrorM, trueNeighbours }: MapAccuracy): string {
  if (medianErrorM === null) return 'No device could be placed on the map.';
  const places = `On the map: ${placed}, a median of ${medianErrorM.toFixed(2)} m from their true seats.`;
  if (trueNeighbours === null) return places;
  return `${places} Linked with ${percent(trueNeighbours)} of their true three nearest.`;
}
