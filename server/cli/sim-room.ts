import { isDeepStrictEqual } from 'node:util';
import { canSettle } from '../../shared/calibration/reach.ts';
import type { Graph } from '../../shared/graph/graph.ts';
import { InputError } from '../../shared/input-error.ts';
import { describeCauses } from '../../shared/results/rates.ts';
import {
  chosenOverlay,
  type Rehearsal,
  ROOM_DEFAULTS,
  rehearse,
} from '../../shared/simulation/room-model/rehearsal.ts';
import { ModelledRoom } from '../../shared/simulation/room-model/room.ts';
import type { checkSettings } from '../../shared/simulation/simulate.ts';
import { figuresOf } from '../../shared/simulation/spread.ts';
import { trialSeeds } from '../../shared/simulation/summary.ts';
import { loadRoom } from '../settings-files/room-file.ts';
import { printable, printJson } from './output.ts';
import { withProgressBar } from './progress-bar.ts';
import { formatTable } from './table.ts';

interface RoomSimulation {
  source: string;
  overlay?: string | Graph;
  settings: ReturnType<typeof checkSettings>;
  json?: boolean;
}

/** `beeproom sim --room`: one room and one roll call, then a run for each trial. */
export async function simulateRoom({ source, overlay, settings, json }: RoomSimulation) {
  if (settings.miss || settings.falseAlarm || settings.perNode) {
    throw new InputError(
      '--miss, --false-alarm and --per-node do not go with --room. For errors, raise noiseDb in a room file.',
    );
  }
  const { description, count, reach, steps } = await loadRoom(source);
  const seeds = trialSeeds(settings.seed, settings.trials);
  if (overlay !== undefined) chosenOverlay(overlay, count, settings.seed);

  const room = new ModelledRoom({ ...description, seed: settings.seed });
  const calibration = await room.calibrate();
  const readyAfterS = room.time.nowS;
  if (overlay === undefined && !canSettle(calibration, reach ?? 1)) {
    console.error(
      `note: At a reach of ${reach ?? 1}, far senders add up or links are marginal, so a stable MIS is unlikely. Try --graph near:4.`,
    );
  }
  const runs: Rehearsal[] = [];
  await withProgressBar(seeds.length, 'trials', async (show) => {
    for (const seed of seeds) {
      const trial = { ...ROOM_DEFAULTS, ...settings, reach, steps, overlay };
      show(runs.push(await rehearse(room, calibration, trial, seed)));
    }
  });

  const failed = runs.filter((run) => run.slots === null).length;
  const slots = figuresOf(runs.map((run) => run.slots));
  const { positions, slotMs, soundMs } = runs[0]!;
  if (json) {
    printJson({
      simulated: true,
      room: source,
      settings,
      readyAfterS,
      trials: runs.length,
      failed,
      slots,
      positions,
      // A random graph is laid on the seats afresh for each trial, which moves its nodes.
      runs: runs.map((run) =>
        isDeepStrictEqual(run.positions, positions) ? { ...run, positions: undefined } : run,
      ),
    });
    return;
  }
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
  const described = describeCauses(runs.map(({ channel }) => channel));
  const causes = described ? `\n${described}` : '';
  const heading = `${settings.algorithm} on ${count} devices in the room model, ${overlay === undefined ? 'in open air' : 'on lanes'}, simulated.\nReady after ${readyAfterS.toFixed(1)} s; slots of ${slotMs} ms, with ${soundMs} ms of sound.`;
  console.log(
    printable(`${heading}\n\n${table}\n\nTrials: ${runs.length}. Failed: ${failed}.${causes}`),
  );
}
