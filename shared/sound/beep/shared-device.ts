import { type AudioTimeS, later } from '../../clock/time.ts';
import { type BandEnergies, energyCount, type MeterRequest } from './band-meter.ts';
import type { AudioDevice } from './device.ts';

/** Requests for the same windows, which are measured as one. */
interface Batch {
  /** For each window, the place of each frequency in it. */
  places: Map<number, number>[];
  answer: Promise<BandEnergies | undefined>;
}

/**
 * One speaker and one microphone, for several nodes at once. Each gets an equal share of the speaker's
 * range, so the sum of their beeps never clips. Each is given only the frequencies that it asks for.
 */
export class SharedDevice implements AudioDevice {
  readonly sampleRate: number;
  readonly outputSlips?: boolean;
  readonly #device: AudioDevice;
  readonly #nodeCount: number;
  readonly #batches = new Map<string, Batch>();

  constructor(device: AudioDevice, nodeCount: number) {
    this.sampleRate = device.sampleRate;
    this.outputSlips = device.outputSlips;
    this.#device = device;
    this.#nodeCount = nodeCount;
  }

  get stalledAtS(): AudioTimeS | undefined {
    return this.#device.stalledAtS;
  }

  nowS(): AudioTimeS {
    return this.#device.nowS();
  }

  until(atS: AudioTimeS): Promise<void> {
    return this.#device.until(atS);
  }

  play(samples: Float32Array, atS: AudioTimeS): boolean {
    const share = new Float32Array(samples.length);
    for (let at = 0; at < share.length; at++) share[at] = samples[at]! / this.#nodeCount;
    return this.#device.play(share, atS);
  }

  record(fromS: AudioTimeS, durationS: number): Promise<Float32Array | undefined> {
    return this.#device.record(fromS, durationS);
  }

  async measure(request: MeterRequest): Promise<BandEnergies | undefined> {
    const { places, answer } = this.#batchFor(request);
    for (const [window, frequenciesHz] of request.windowsHz.entries()) {
      const known = places[window]!;
      for (const hz of frequenciesHz) if (!known.has(hz)) known.set(hz, known.size);
    }
    const all = await answer;
    if (!all) return undefined;

    const own = new Float32Array(energyCount(request));
    let written = 0;
    let windowStart = 0;
    for (const [window, frequenciesHz] of request.windowsHz.entries()) {
      for (const hz of frequenciesHz) {
        const from = 2 * (windowStart + places[window]!.get(hz)!);
        own[written++] = all[from]!;
        own[written++] = all[from + 1]!;
      }
      windowStart += places[window]!.size;
    }
    return own;
  }

  /** A transform for each node would keep the page busy. So requests gather until their first window ends. */
  #batchFor(request: MeterRequest): Batch {
    const key = JSON.stringify({ ...request, windowsHz: request.windowsHz.length });
    const open = this.#batches.get(key);
    if (open) return open;

    const places = request.windowsHz.map(() => new Map<number, number>());
    const answer = this.#device.until(later(request.fromS, request.windowS)).then(() => {
      this.#batches.delete(key);
      return this.#device.measure({
        ...request,
        windowsHz: places.map((some) => [...some.keys()]),
      });
    });
    this.#batches.set(key, { places, answer });
    return { places, answer };
  }
}
