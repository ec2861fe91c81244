import { getHeapStatistics } from 'node:v8';
import { BandMeter, energyCount } from '../../shared/acoustics/band-meter.ts';
import { detect, meterRequest } from '../../shared/acoustics/detector.ts';
import { profiles } from '../../shared/acoustics/profile.ts';
import { type SignalMode, signalPlan } from '../../shared/acoustics/signal-plan.ts';
import type { AudioTimeS } from '../../shared/clock/time.ts';
import { randomStream } from '../../shared/random.ts';
import { median } from '../../shared/statistics.ts';
import type { Benchmark, Figure } from './figure.ts';

const SAMPLE_RATE = 48_000;
const BLOCK = 128;
const SLOTS = 1000;

/** Slots with no gap between them: the most that a node ever measures. */
function cost(label: string, mode: SignalMode): Figure[] {
  const plan = signalPlan(profiles.audible, mode);
  const block = Float32Array.from({ length: BLOCK }, randomStream(1, 'input'));
  const blocksPerSlot = Math.ceil(((plan.soundMs / 1000) * SAMPLE_RATE) / BLOCK);
  const slotS = (blocksPerSlot * BLOCK) / SAMPLE_RATE;
  const meter = new BandMeter(SAMPLE_RATE);
  meter.write(new Float32Array(SAMPLE_RATE), -SAMPLE_RATE);
  const heapBytes = () => getHeapStatistics().used_heap_size;
  const allocatedBy = (work: () => void) => {
    const idle = heapBytes();
    const before = heapBytes();
    work();
    // Reading the heap's size allocates too, by as much as lies between the first two readings.
    return heapBytes() - before - (before - idle);
  };
  const whileStoring: number[] = [];
  const whileMeasuring: number[] = [];

  const store = () => {
    for (let i = 0; i < blocksPerSlot; i++) meter.write(block);
  };

  const start = process.cpuUsage();
  for (let slot = 0; slot < SLOTS; slot++) {
    const request = meterRequest(plan, slot, (slot * slotS) as AudioTimeS);
    const energies = new Float32Array(energyCount(request));
    meter.prepare(request);
    const measure = () => {
      if (!meter.measure(request, energies)) throw new Error(`Slot ${slot} was not measured.`);
    };
    whileStoring.push(allocatedBy(store));
    whileMeasuring.push(allocatedBy(measure));
    detect(plan, energies);
  }
  const { user, system } = process.cpuUsage(start);
  return [
    {
      what: `${label}: share of one core`,
      value: (user + system) / 1e4 / (SLOTS * slotS),
      unit: '%',
      atMost: 2,
    },
    {
      what: `${label}: allocated storing a slot (median)`,
      value: median(whileStoring),
      unit: 'bytes',
      atMost: 0,
    },
    {
      what: `${label}: allocated measuring it (median)`,
      value: median(whileMeasuring),
      unit: 'bytes',
      atMost: 0,
    },
  ];
}

const benchmark: Benchmark = async () => [
  ...cost('open air', { kind: 'open' }),
  ...cost('overlay of 16', { kind: 'overlay', nodes: 16 }),
];

export default benchmark;
