import { isDeepStrictEqual } from 'node:util';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import { canSettle } from '../../shared/calibration/reach.ts';
import type { Graph } from '../../shared/graph/graph.ts';
import { numberedNames } from '../../shared/graph/graph.ts';
import { planNodes } from '../../shared/model/planning.ts';
import { describeCauses } from '../../shared/report/rates.ts';
import { ModelledRoom } from '../../shared/room-model/room.ts';
import { chosenOverlay, type RoomTrial, runRoomTrial } from '../../shared/room-model/trial.ts';
import type { checkSettings } from '../../shared/simulation/simulate.ts';
import { trialSeeds } from '../../shared/simulation/summary.ts';
import { figuresOf } from '../../shared/spread.ts';
import { loadRoom } from '../formats/settings/room-file.ts';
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
  const algorithm = findAlgorithm(settings.algorithm);
  const { description, count, reach, steps } = await loadRoom(source);
  const seeds = trialSeeds(settings.seed, settings.trials);
  // A roll call takes a while, so mistakes are looked for first.
  const names =
    (overlay && chosenOverlay(overlay, count, settings.seed)?.names) || numberedNames(count);
  planNodes({ rules: settings, algorithm, medium: 'room-model', names, seed: settings.seed });

  const room = new ModelledRoom({ ...description, seed: settings.seed });
  const calibration = await room.calibrate();
  const readyAfterS = room.time.nowS;
  if (overlay === undefined && !canSettle(calibration, reach ?? 1)) {
    console.error(
      `note: At a reach of ${reach ?? 1}, far senders add up or links are marginal, so a stable MIS is unlikely. Try --graph near:4.`,
    );
  }
  const runs: RoomTrial[] = [];
  await withProgressBar(seeds.length, 'trials', async (show) => {
    for (const seed of seeds) {
      const trial = { algorithm, settings: { ...settings, reach, steps, overlay }, seed };
      show(runs.push(await runRoomTrial(room, calibration, trial)));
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
