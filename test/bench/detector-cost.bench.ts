import { getHeapSpaceStatistics } from 'node:v8';
import { type AudioTimeS, later } from '../../shared/clock/time.ts';
import { randomStream } from '../../shared/random.ts';
import { energiesIn, frameCount, requestEndS } from '../../shared/sound/beep/band-meter.ts';
import { detectorFor } from '../../shared/sound/beep/detector.ts';
import { profiles } from '../../shared/sound/beep/profile.ts';
import { type SignalMode, signalPlan } from '../../shared/sound/beep/signal-plan.ts';
import { median } from '../../shared/statistics.ts';
import { METER_RATE, openMeter, QUANTUM } from '../support/meter.ts';
import type { Benchmark, Figure } from './figure.ts';

const SLOTS = 1000;

/** New objects and boxed numbers go here. Compiled code does not. */
const heapBytes = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')!.space_used_size;

function allocatedBy(work: () => void): number {
  const idle = heapBytes();
  const before = heapBytes();
  work();
  // Reading the heap's size allocates too, by as much as lies between the first two readings.
  return heapBytes() - before - (before - idle);
}

/** The worklet and the page, on slots with no gap between them: the most that they ever do. */
function cost(label: string, mode: SignalMode, atMost: number): Figure[] {
  const plan = signalPlan(profiles.audible, mode);
  const quanta = Math.ceil(((plan.soundMs / 1000) * METER_RATE) / QUANTUM) + 1;
  const slotS = (quanta * QUANTUM) / METER_RATE;
  const meter = openMeter(() => {});
  meter.input.set(meter.input.map(randomStream(1, 'input')));
  const render = () => meter.render(quanta);
  render();
  render();

  const bytes: number[] = [];
  const start = process.cpuUsage();
  for (let slot = 2; slot < SLOTS + 2; slot++) {
    const startS = (slot * slotS) as AudioTimeS;
    const detector = detectorFor(plan, slot, { lanes: [1, 2, 3, 4, 5, 6] });
    const measure = detector.request(startS);
    const dueS = requestEndS(measure);
    const answer = new Float32Array(frameCount(measure, METER_RATE));
    const task = { id: slot, dueS, recordFromS: measure.fromS, answer };
    meter.ask(task);
    meter.ask({
      id: slot,
      dueS,
      recordFromS: later(dueS, -0.1),
      answer: new Float32Array(0.1 * METER_RATE),
    });
    bytes.push(allocatedBy(render));
    if (!task.answer?.some(Boolean)) throw new Error(`Slot ${slot} was not measured.`);
    detector.detect(energiesIn(answer, METER_RATE, measure));
  }
  const { user, system } = process.cpuUsage(start);
  return [
    {
      what: `${label}: share of one core`,
      value: (user + system) / 1e4 / (SLOTS * slotS),
      unit: '%',
      atMost,
    },
    {
      what: `${label}: allocated by the callback in a slot (median)`,
      value: median(bytes),
      unit: 'bytes',
      atMost: 0,
    },
    {
      what: '  slots in which the heap grew, warm-up included',
      value: (100 * bytes.filter((some) => some > 0).length) / SLOTS,
      unit: '%',
    },
  ];
}

const benchmark: Benchmark = async () => [
  ...cost('open air', { kind: 'open' }, 2),
  ...cost('16 lanes', { kind: 'lanes', nodes: 16, seed: 1 }, 2),
  ...cost('256 lanes', { kind: 'lanes', nodes: 256, seed: 1 }, 5),
];

export default benchmark;
