import { binsOf, samplesOf, transformFor } from '../../shared/sound/beep/fourier.ts';

/** Carries each speaker to each microphone through an impulse response, a block at a time. */
export class Convolver {
  readonly #blockFrames: number;
  /** By microphone and speaker, the spectrum of each block of the response. */
  readonly #paths: Float64Array[][][];
  /** By microphone, the spectra of its coming blocks. Each is two blocks long, and overlaps the next. */
  readonly #coming: Float64Array[][];
  readonly #overlaps: Float32Array[];

  /** `responses`: by microphone and speaker, all of one length. `blockFrames` is a power of two. */
  constructor(responses: Float32Array[][], blockFrames: number) {
    this.#blockFrames = blockFrames;
    const length = Math.ceil(responses[0]![0]!.length / blockFrames);
    const spectraOf = (taps: Float32Array) =>
      Array.from({ length }, (_, block) =>
        this.#spectrumOf(taps.subarray(block * blockFrames, (block + 1) * blockFrames)),
      );
    this.#paths = responses.map((toOne) => toOne.map(spectraOf));
    this.#coming = responses.map(() => spectraOf(new Float32Array(0)));
    this.#overlaps = responses.map(() => new Float32Array(blockFrames));
  }

  /** Takes the next block of each speaker, and gives that of each microphone. */
  next(played: Float32Array[]): Float32Array[] {
    for (const [speaker, samples] of played.entries()) {
      if (samples.some((sample) => sample !== 0)) this.#send(speaker, this.#spectrumOf(samples));
    }
    return this.#coming.map((coming, microphone) => {
      const frames = this.#blockFrames;
      const due = coming.shift()!;
      const sound = samplesOf(due, 2 * frames, 2 * frames);
      coming.push(due.fill(0));
      const heard = this.#overlaps[microphone]!.map((overlap, at) => overlap + sound[at]!);
      this.#overlaps[microphone] = sound.subarray(frames);
      return heard;
    });
  }

  #send(speaker: number, sound: Float64Array): void {
    for (const [microphone, coming] of this.#coming.entries()) {
      for (const [block, path] of this.#paths[microphone]![speaker]!.entries()) {
        addProduct(coming[block]!, sound, path);
      }
    }
  }

  #spectrumOf(samples: Float32Array): Float64Array {
    return binsOf(samples, transformFor(2 * this.#blockFrames)).slice();
  }
}

/** Of interleaved complex numbers. */
function addProduct(sum: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let re = 0, im = 1; re < sum.length; re += 2, im += 2) {
    sum[re]! += a[re]! * b[re]! - a[im]! * b[im]!;
    sum[im]! += a[re]! * b[im]! + a[im]! * b[re]!;
  }
}
