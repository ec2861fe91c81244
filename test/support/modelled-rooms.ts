import { runRoomTrial } from '../../server/hall/trial.ts';
import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { generateGraph } from '../../shared/beeping/graph/generators.ts';
import type { Calibration } from '../../shared/room/survey/fit/calibrate.ts';
import { median } from '../../shared/statistics.ts';
import { provenance } from './quick-hall.ts';
import { ScriptedRun } from './scripted-run.ts';
import type { SoundRig } from './sound-rig.ts';

/** Each device's worse error in output or input latency, less the shift that no roll call can see. */
export function latencyErrorsMs(room: SoundRig, { devices }: Calibration): number[] {
  const errors = room.devices.map(({ hardware }, at) => ({
    output: devices[at]!.outputMs - hardware.outputMs,
    input: devices[at]!.inputMs - hardware.inputMs,
  }));
  const shiftMs = median(errors.map(({ output }) => output));
  return errors.map(({ output, input }) =>
    Math.max(Math.abs(output - shiftMs), Math.abs(input + shiftMs)),
  );
}

/**
 * Device 0 beeps in every other slot, and early on `step` changes some latency. Counts the beeps
 * after that until device 1 hears every slot rightly and within 10 ms of its former timing.
 */
export async function beepsToRecover(room: SoundRig, calibration: Calibration, step: () => void) {
  const [STEP_SLOT, SLOTS] = [5, 40];
  const run = new ScriptedRun(room, calibration);
  const players = room.devices.map((_, node) => ({
    beeps: (slot: number) => node === 0 && slot % 2 === 0,
    finish() {},
  }));
  let usualMs = 0;
  let timingErrorMs = 0;
  let lastWrongSlot = STEP_SLOT;
  await run.play(players, (slot, [sender, listener]) => {
    const { heard } = listener!;
    timingErrorMs = listener!.timingErrorMs ?? timingErrorMs;
    if (slot <= STEP_SLOT) usualMs = timingErrorMs;
    if (slot === STEP_SLOT) step();
    if (heard !== sender!.sent || Math.abs(timingErrorMs - usualMs) > 10) lastWrongSlot = slot;
    return slot < SLOTS;
  });
  return { beeps: Math.ceil((lastWrongSlot - STEP_SLOT) / 2), run };
}

/**
 * Device 0 beeps in one of every so many slots, and device 1 only listens. With no warning, its input
 * latency jumps. Counts the slots that it then gets wrong or cannot tell.
 */
export async function slotsLostToJump(room: SoundRig, { overlay, jumpMs, everySlots }) {
  const graph = overlay && generateGraph(overlay, 1);
  const run = new ScriptedRun(room, await room.calibrate(), { overlay: graph });
  const players = [0, 1].map((node) => ({
    beeps: (slot: number) => node === 0 && slot % everySlots === 0,
    finish() {},
  }));
  let lost = 0;
  await run.play(players, (slot, [sender, listener]) => {
    if (slot === 4) room.devices[1].hardware.inputMs += jumpMs;
    if (listener.heard !== sender.sent) lost++;
    return slot < 8 + 6 * everySlots;
  });
  return lost;
}

/** A trial of a built-in algorithm, which the settings name, in a hall on the air of samples. */
export async function trialIn({ seed: hallSeed, ...description }, settings, seed, write?) {
  const { algorithm, overlay, air } = settings;
  const setting = { description, hallSeed, seed, settings, overlay, air, provenance };
  return (await runRoomTrial({ ...setting, algorithm: findAlgorithm(algorithm) }, write)).trial;
}
