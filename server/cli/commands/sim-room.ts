import { describeCauses } from '../../../shared/report/rates.ts';
import { type RoomTrials, runRoomTrials } from '../../experiments/room-trials.ts';
import { writeWhole } from '../../formats/files/whole-file.ts';
import { recordOffline } from '../../formats/recordings/write.ts';
import { printable, printJson, printNotes } from '../terminal/output.ts';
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
        ? writeWhole(record, (part) => recordOffline(part, trial, 'room-model', shown))
        : shown();
    }),
  );
  const { runs, failed, devices, readyAfterS, notes } = result;
  printNotes([...notes, ...new Set(runs.flatMap((run) => run.notes ?? []))]);
  if (json) return printJson({ room, settings, ...result });
  const table = formatTable([
    ['Seed', 'slots', 'seconds', 'members', 'listened', 'missed', 'false alarms'],
    ...runs.map(({ seed, slots, slotMs, mis, channel }) => [
      String(seed),
      slots,
      slots && (slots * slotMs) / 1000,
      mis.length,
      channel.listened,
      channel.missed,
      channel.falseAlarms,
    ]),
  ]);
  const { slotMs, soundMs } = runs[0]!;
  const lines = [
    `${settings.algorithm} on ${devices} devices in the room model, ${overlay === undefined ? 'in open air' : 'on lanes'}, simulated.`,
    `Ready after ${readyAfterS.toFixed(1)} s; slots of ${slotMs} ms, with ${soundMs} ms of sound.`,
    `\n${table}\n\nTrials: ${runs.length}. Failed: ${failed}.`,
    describeCauses(runs.map(({ channel }) => channel)),
  ];
  console.log(printable(lines.join('\n').trimEnd()));
}
