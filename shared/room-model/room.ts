import { type Profile, profiles, type Sound } from '../acoustics/profile.ts';
import { type Calibration, calibrate } from '../calibration/fitting/calibrate.ts';
import { answerRollCall, planRollCall } from '../calibration/measuring/roll-call.ts';
import { type SelfTest, selfTest } from '../calibration/measuring/self-test.ts';
import type { ServerTimeMs } from '../clock/time.ts';
import { VirtualTime } from '../clock/virtual-time.ts';
import { InputError } from '../input-error.ts';
import { atOnce } from '../steps.ts';
import { type Acoustics, Air } from './sound/air.ts';
import { type DeviceMix, drawHardware } from './sound/hardware.ts';
import { ModelledDevice } from './sound/modelled-device.ts';

export interface RoomDescription extends Acoustics, DeviceMix {
  seed: string | number;
  profile?: Profile;
  volume?: number;
}

/** How far ahead the modelled server announces a roll call or a run. */
const NOTICE_MS = 900;

/** A simulated room of phones, which run the same code as real ones on modelled samples. */
export class ModelledRoom {
  readonly time = new VirtualTime();
  readonly devices: ModelledDevice[];
  readonly sound: Sound;
  readonly #seed: string | number;
  readonly #phones: boolean;

  constructor(description: RoomDescription) {
    const { seed, profile = profiles.audible, volume = 0.7 } = description;
    const hardware = drawHardware(description, seed);
    const air = new Air(hardware, description, profile, seed);
    this.devices = hardware.map((one, index) => new ModelledDevice(one, index, air, this.time));
    this.sound = { profile, volume };
    this.#seed = seed;
    this.#phones = description.deviceModel === 'phones';
  }

  /** The earliest time at which something new can start. */
  get soonMs(): ServerTimeMs {
    return (this.time.nowS * 1000 + NOTICE_MS) as ServerTimeMs;
  }

  /** Has every device test itself at the same moment. */
  selfTest(): Promise<SelfTest[]> {
    const tests = this.devices.map((device, index) =>
      selfTest(device, { ...this.sound, seed: `${this.#seed}/${index}` }),
    );
    return this.time.run(Promise.all(tests));
  }

  /** The self-tests, then a roll call. A phone that fails its self-test is marked, and left out. */
  async calibrate(): Promise<Calibration> {
    const tests = await this.selfTest();
    const failed = tests.findIndex((test) => !test.ok);
    const failure = tests[failed];
    if (failure && !failure.ok && !(this.#phones && tests.some(({ ok }) => ok))) {
      throw new InputError(
        `Device ${failed} failed its self-test (${failure.fault}). Raise the volume or lower the noise.`,
      );
    }
    const plan = planRollCall({
      ...this.sound,
      nodeCount: tests.length,
      startMs: this.soonMs,
      seed: this.#seed,
    });
    const reports = this.devices.map((device, index) => {
      const selfTest = tests[index]!;
      return selfTest.ok
        ? answerRollCall(device, device.toAudio, { plan, index, selfTest })
        : undefined;
    });
    const timings = tests.map((test) => (test.ok ? test : { roundTripMs: 0, schedulingMs: 0 }));
    return atOnce(calibrate(timings, await this.time.run(Promise.all(reports))));
  }
}
