import { mixInto } from '../../server/hall/sound/samples.ts';
import { VirtualTime } from '../../shared/clock/virtual-time.ts';
import { randomStream } from '../../shared/random.ts';
import { chirp, shapeOf } from '../../shared/sound/chirps/probes.ts';
import { answerRollCall } from '../../shared/sound/measuring/roll-call.ts';
import { rollCallOf } from '../support/hall.ts';
import type { Benchmark } from './figure.ts';

const NODES = 256;
const SAMPLE_RATE = 48_000;
const START_S = 2;

/** All the calls of a plan over noise, as a microphone with 50 ms of latency has them. */
function soundOf(plan): Float32Array {
  const random = randomStream(1, 'noise');
  const frames = Math.round((START_S + plan.endMs / 1000 + 1) * SAMPLE_RATE);
  const sound = new Float32Array(frames).map(() => 1e-3 * (random() - 0.5));
  for (const [call, timeMs] of plan.timesMs.entries()) {
    const samples = chirp(
      { band: plan.profile, sampleRate: SAMPLE_RATE, peak: 0.01 },
      shapeOf(call),
    );
    mixInto(sound, samples, Math.round((START_S + (timeMs + 50) / 1000) * SAMPLE_RATE), 1);
  }
  return sound;
}

/** What one page computes in a full hall's roll call, in a process that has not done it before. */
const benchmark: Benchmark = async () => {
  const { plan, selfTests } = rollCallOf(NODES);
  const sound = soundOf(plan);
  const time = new VirtualTime();
  const stretchesMs = [];
  let wokenMs = performance.now();
  async function until(atS: number) {
    stretchesMs.push(performance.now() - wokenMs);
    wokenMs = performance.now();
    await time.until(atS);
    wokenMs = performance.now();
  }
  const device = {
    sampleRate: SAMPLE_RATE,
    nowS: () => time.nowS,
    until,
    play: () => true,
    measure: async () => undefined,
    async record(fromS: number, durationS: number) {
      await until(fromS + durationS);
      return sound.slice(
        Math.round(fromS * SAMPLE_RATE),
        Math.round((fromS + durationS) * SAMPLE_RATE),
      );
    },
  };

  const fromMs = performance.now();
  const task = { plan, index: 100, selfTest: selfTests[0] };
  const { arrivals } = await time.run(
    answerRollCall(device, (timeMs) => START_S + timeMs / 1000, task),
  );
  const heard = arrivals.filter(Boolean).length;
  return [
    {
      what: `a phone's share of a roll call of ${NODES}`,
      value: (performance.now() - fromMs) / 1000,
      unit: 's',
      atMost: 2,
    },
    { what: '  the most at once', value: Math.max(...stretchesMs), unit: 'ms', atMost: 100 },
    { what: '  calls heard', value: heard, unit: 'calls', atLeast: NODES },
  ];
};

export default benchmark;
