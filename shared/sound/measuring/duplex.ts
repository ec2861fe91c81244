import { type AudioTimeS, later } from '../../clock/time.ts';
import { lastOf } from '../../lists.ts';
import { randomStream } from '../../random.ts';
import { median } from '../../statistics.ts';
import { beepPeak, synthesizeBeep } from '../beep/beep.ts';
import { amplitudeOf, levelOf } from '../beep/decibels.ts';
import type { AudioDevice } from '../beep/device.ts';
import type { Sound } from '../beep/profile.ts';
import { placeHz, signalPlan } from '../beep/signal-plan.ts';
import type { RollCallReport } from './roll-call-report.ts';
import type { PassedSelfTest } from './self-test.ts';

/** The pilot plays alone in the first window and the last, and under the beep in between. */
export const DUPLEX_CHECK_S = 0.5;
const WINDOWS = 5;
const WINDOW_S = DUPLEX_CHECK_S / WINDOWS;

const PILOT_DB = -25;
/** The beep takes the first of so many places, and each pilot one in the middle. */
const PLACES = 32;

/** The detector needs a tone this many times above the background of so short a window. */
const TONE_OVER_BACKGROUND = 15;

type DuplexCheck = Pick<RollCallReport, 'floorWhilePlayingDb' | 'gainDropDb' | 'gainReturnDb'>;

/**
 * Finds the path gain below which a beep is lost while this device plays one. A faint pilot shows how far
 * the microphone's gain falls under a loud beep, and the spectrum beside it how much that splatters.
 * All devices play the same beep, so a hall can do this at once.
 */
export async function checkDuplex(
  device: AudioDevice,
  { profile, volume }: Sound,
  { roundTripMs, maxVolume = 1 }: PassedSelfTest,
  atS: AudioTimeS,
  index: number,
): Promise<DuplexCheck | undefined> {
  const { sampleRate } = device;
  const plan = signalPlan(profile, { kind: 'lanes', nodes: PLACES, seed: 0 });
  const random = randomStream(index, 'duplex');
  const combAt = (placeIn: () => number) =>
    Array.from({ length: plan.tones }, (_, part) => placeHz(plan, 0, part, placeIn()));
  const pilotHz = combAt(() => plan.places * (0.25 + random() / 2));
  const sound = (tonesHz: number[], gainDb: number) =>
    synthesizeBeep(
      { ...plan, toneMs: 1000 * WINDOW_S },
      { tonesHz, volume: Math.min(volume, maxVolume) * amplitudeOf(gainDb), sampleRate, random },
    );
  const [pilot, beep] = [
    sound(pilotHz, PILOT_DB),
    sound(
      combAt(() => 0),
      0,
    ),
  ];
  const samples = new Float32Array(WINDOWS * pilot.length);
  for (let window = 0; window < WINDOWS; window++) {
    const isAlone = window === 0 || window === WINDOWS - 1;
    samples.set(
      isAlone ? pilot : pilot.map((sample, at) => sample + beep[at]!),
      window * pilot.length,
    );
  }
  if (!device.play(samples, atS)) return undefined;

  const energies = await device.measure({
    fromS: later(atS, roundTripMs / 1000),
    windowS: WINDOW_S,
    taper: 1,
    windowsHz: Array(WINDOWS).fill(pilotHz),
  });
  if (!energies) return undefined;
  // A Hann window reads 9/16 of a Hann tone's power.
  const tonePower = ((9 / 16) * (beepPeak(volume) / plan.tones) ** 2) / 2;
  const afterFirst = Array.from({ length: WINDOWS - 1 }, (_, earlier) => {
    const readings = pilotHz.map((_, tone) => {
      const [power, background] = energies.subarray(2 * ((earlier + 1) * pilotHz.length + tone));
      const drop = Math.max(1, energies[2 * tone]! / power!);
      return { drop, floor: (TONE_OVER_BACKGROUND * background! * drop) / tonePower };
    });
    return {
      drop: median(readings.map(({ drop }) => drop)),
      floor: median(readings.map(({ floor }) => floor)),
    };
  });
  const underBeep = afterFirst.slice(0, -1);
  const drop = median(underBeep.map((window) => window.drop)) || 1;
  // The device's own splatter comes with every beep. A clap or a key press does not.
  return {
    floorWhilePlayingDb: levelOf(Math.min(...underBeep.map(({ floor }) => floor)) || 0),
    gainDropDb: levelOf(drop),
    gainReturnDb: levelOf(drop / lastOf(afterFirst)!.drop || 1),
  };
}
