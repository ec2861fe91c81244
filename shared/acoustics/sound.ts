/** A mono recording: an impulse response, or a noise. */
export interface Sound {
  sampleRate: number;
  samples: Float32Array;
}
