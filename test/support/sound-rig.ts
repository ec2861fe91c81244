import { type Acoustics, Air } from '../../server/hall/sound/air.ts';
import { type DeviceMix, drawHardware } from '../../server/hall/sound/hardware.ts';
import { ModelledDevice } from '../../server/hall/sound/modelled-device.ts';
import type { ServerTimeMs } from '../../shared/clock/time.ts';
import { VirtualTime } from '../../shared/clock/virtual-time.ts';
import { type Calibration, calibrate } from '../../shared/room/survey/fit/calibrate.ts';
import { type Profile, profiles, type Sound } from '../../shared/sound/beep/profile.ts';
import { MAX_ROUND_TRIP_MS } from '../../shared/sound/measuring/bounds.ts';
import { answerRollCall } from '../../shared/sound/measuring/roll-call.ts';
import { planRollCall } from '../../shared/sound/measuring/roll-call-plan.ts';
import { type SelfTest, selfTest } from '../../shared/sound/measuring/self-test.ts';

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

  /** The self-tests, then a roll call. A phone that fails its self-test does not call. */
  async callRoll() {
    const tests = await this.selfTest();
    const timings = tests.map((test) =>
      test.ok ? test : { roundTripMs: MAX_ROUND_TRIP_MS / 2, schedulingMs: 0 },
    );
    const roundTripsMs = timings.map(({ roundTripMs }) => roundTripMs);
    const plan = planRollCall({ ...this.sound, roundTripsMs, startMs: this.soonMs });
    const reports = this.devices.map((device, index) => {
      const selfTest = tests[index]!;
      return selfTest.ok
        ? answerRollCall(device, device.toAudio, { plan, index, selfTest })
        : undefined;
    });
    return { plan, selfTests: timings, reports: await this.time.run(Promise.all(reports)) };
  }

  async calibrate(): Promise<Calibration> {
    return calibrate(await this.callRoll());
  }
}
