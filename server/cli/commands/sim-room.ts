import { describeCauses } from '../../../shared/files/report/rates.ts';
import { percent } from '../../../shared/numbers.ts';
import { printable } from '../../../shared/plain-text.ts';
import { type RoomTrials, runRoomTrials } from '../../experiments/room-trials.ts';
import { writeWhole } from '../../formats/files/whole-file.ts';
import { recordWriter } from '../../formats/recordings/write.ts';
import type { MapAccuracy } from '../../hall/map-accuracy.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { withProgressBar } from '../terminal/progress-bar.ts';
import { formatTable } from '../terminal/table.ts';

/** `beeproom sim --room`. */
export async function simulateRoom(
  trials: RoomTrials,
  { record, json }: { record?: string; json?: boolean },
) {
  const { room, overlay, settings } = trials;
  const result = await withProgressBar(settings.trials, 'trials', (show) =>
    runRoomTrials(trials, (play, trial) => {
      const shown: typeof play = (write) =>
        play((entry) => {
          write?.(entry);
          if (entry.type === 'slot') show(trial.index, undefined, `slot ${entry.slot}`);
        });
      return record !== undefined && trial.index === 0
        ? writeWhole(record, (part) => shown(recordWriter(part)))
        : shown();
    }),
  );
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
  const { slotMs, soundMs, map } = runs[0]!;
  const algorithms = [...new Set(runs.map(({ algorithm }) => algorithm))].join(' or ');
  const lines = [
    `${algorithms} on ${devices} devices in the room model, ${overlay === undefined ? 'in open air' : 'on lanes'}, simulated.`,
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
