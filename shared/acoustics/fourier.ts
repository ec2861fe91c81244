import FFT from 'fft.js';

const transforms = new Map<number, FFT>();
/** Arrays of this size are slow to allocate. */
const scratch = new Map<number, { narrow: Float64Array; wide: Float64Array }>();

/** The smallest transform that holds `length` points. Its tables are built once. */
export function transformFor(length: number): FFT {
  const size = 2 ** Math.ceil(Math.log2(length));
  if (!transforms.has(size)) transforms.set(size, new FFT(size));
  return transforms.get(size)!;
}

/** The interleaved complex bins of a signal that is padded with zeros, up to half the sample rate. */
export function binsOf(samples: ArrayLike<number>, transform: FFT): Float64Array {
  const { narrow, wide } = scratchFor(transform.size);
  narrow.fill(0, samples.length).set(samples);
  transform.realTransform(wide, narrow);
  return wide.slice(0, transform.size + 2);
}

/**
 * The first `length` samples of the real signal whose lower bins these are. Even and odd samples
 * ride as the two parts of one complex signal, which halves the transform. The forward transform of
 * the bins in reverse order is the inverse one, without that one's slow pass of divisions.
 */
export function samplesOf(bins: Float64Array, size: number, length: number): Float32Array {
  const half = size / 2;
  const { table } = transformFor(size);
  const { narrow: packed, wide: wave } = scratchFor(size);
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
  return new Float32Array(wave.subarray(0, length));
}

function scratchFor(size: number) {
  if (!scratch.has(size)) {
    scratch.set(size, { narrow: new Float64Array(size), wide: new Float64Array(2 * size) });
  }
  return scratch.get(size)!;
}
