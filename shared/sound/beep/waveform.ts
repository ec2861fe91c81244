/** Mono samples at a known rate: an impulse response, or a noise. */
export interface Waveform {
  sampleRate: number;
  samples: Float32Array;
}

export function peakOf(samples: Float32Array): number {
  return samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
}

export function meanSquare(samples: Float32Array): number {
  return samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;
}
