import FFT from 'fft.js';

const transforms = new Map<number, FFT>();
/** Arrays of this size are slow to allocate, and keep the garbage collector busy. */
const scratch = new Map<number, { input: Float64Array; output: Float64Array }>();

/** The smallest transform that holds `length` points. Its tables are built once. */
export function transformFor(length: number): FFT {
  const size = 2 ** Math.ceil(Math.log2(length));
  if (!transforms.has(size)) transforms.set(size, new FFT(size));
  return transforms.get(size)!;
}

/**
 * The interleaved complex bins of a signal that is padded with zeros, up to half the sample rate.
 * The next transform of this size overwrites them, so copy what must be kept.
 *
 * Even and odd samples ride as the two parts of one complex signal, which halves the transform.
 */
export function binsOf(samples: ArrayLike<number>, { size, table }: FFT): Float64Array {
  const { input, output: bins } = scratchFor(size);
  input.fill(0, samples.length).set(samples);
  transformFor(size / 2).transform(bins, input);
  bins[size] = bins[0]!;
  bins[size + 1] = bins[1]!;
  for (let at = 0; at <= size / 2; at += 2) {
    const mirror = size - at;
    const evenRe = (bins[at]! + bins[mirror]!) / 2;
    const evenIm = (bins[at + 1]! - bins[mirror + 1]!) / 2;
    const oddRe = (bins[at + 1]! + bins[mirror + 1]!) / 2;
    const oddIm = (bins[mirror]! - bins[at]!) / 2;
    const turnedRe = oddRe * table[at]! - oddIm * table[at + 1]!;
    const turnedIm = oddRe * table[at + 1]! + oddIm * table[at]!;
    bins[at] = evenRe + turnedRe;
    bins[at + 1] = evenIm + turnedIm;
    bins[mirror] = evenRe - turnedRe;
    bins[mirror + 1] = turnedIm - evenIm;
  }
  return bins;
}

/**
 * The first `length` samples of the real signal whose lower bins these are. The forward transform of
 * the bins in reverse order is the inverse one, without that one's slow pass of divisions.
 */
export function samplesOf(
  bins: Float64Array,
  size: number,
  length: number,
  into: Float32Array = new Float32Array(length),
): Float32Array {
  const half = size / 2;
  const { table } = transformFor(size);
  const { input: packed, output: wave } = scratchFor(size);
  const scale = 1 / size;
  for (let at = 0; at < size; at += 2) {
    const mirror = size - at;
    const reversed = at === 0 ? 0 : mirror;
    const oddRe = bins[at]! - bins[mirror]!;
    const oddIm = bins[at + 1]! + bins[mirror + 1]!;
    const cos = table[at]!;
    const sin = -table[at + 1]!;
    packed[reversed] = scale * (bins[at]! + bins[mirror]! - oddRe * sin - oddIm * cos);
    packed[reversed + 1] = scale * (bins[at + 1]! - bins[mirror + 1]! + oddRe * cos - oddIm * sin);
  }
  transformFor(half).transform(wave, packed);
  into.set(wave.subarray(0, length));
  return into.subarray(0, length);
}

/** Room for a transform of `size` real numbers, or of half as many complex ones. */
export function scratchFor(size: number) {
  if (!scratch.has(size)) {
    scratch.set(size, { input: new Float64Array(size), output: new Float64Array(size + 2) });
  }
  return scratch.get(size)!;
}
