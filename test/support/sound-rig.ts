import { type Profile, profiles, type Sound } from '../../shared/acoustics/profile.ts';
import { type Calibration, calibrate } from '../../shared/calibration/fitting/calibrate.ts';
import { answerRollCall, planRollCall } from '../../shared/calibration/measuring/roll-call.ts';
import { type SelfTest, selfTest } from '../../shared/calibration/measuring/self-test.ts';
import type { ServerTimeMs } from '../../shared/clock/time.ts';
import { VirtualTime } from '../../shared/clock/virtual-time.ts';
import { type Acoustics, Air } from '../../shared/room-model/sound/air.ts';
import { type DeviceMix, drawHardware } from '../../shared/room-model/sound/hardware.ts';
import { ModelledDevice } from '../../shared/room-model/sound/modelled-device.ts';
import { atOnce } from '../../shared/steps.ts';

interface RigDescription extends Acoustics, DeviceMix {
  seed: string | number;
  profile?: Profile;
  volume?: number;
}

/** Time for each device to prepare what starts next. */
const NOTICE_MS = 900;

/** For tests of the physical layer alone: modelled devices with perfect clocks, and no room or network. */
export class SoundRig {
  readonly time = new VirtualTime();
  readonly devices;
  readonly sound: Sound;
  readonly #seed: string | number;

  constructor(description: RigDescription) {
    const { seed, profile = profiles.audible, volume = 0.7 } = description;
    const hardware = drawHardware(description, seed);
    const air = new Air(hardware, description, profile, seed);
    this.devices = hardware.map((_, index) => {
      const device = new ModelledDevice(air, index, this.time, (timeMs) => timeMs / 1000);
      return Object.assign(device, { toAudio: (timeMs) => device.toAudioTimeS(timeMs) });
    });
    this.sound = { profile, volume };
    this.#seed = seed;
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
