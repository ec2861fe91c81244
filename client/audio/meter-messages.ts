import type { AudioTimeS } from '../../shared/clock/time.ts';

/** Asked of the worklet, which answers once its input has reached `dueS`. */
export interface MeterTask {
  id: number;
  dueS: AudioTimeS;
  /** The page supplies the room for the answer, so that the audio callback allocates nothing. */
  answer?: Float32Array<ArrayBuffer>;
  /** `answer` is to hold the samples from then on. */
  recordFromS?: AudioTimeS;
}

/**
 * A task comes back with its answer, or without if the input had a gap. A number is a
 * heartbeat: the input's level in whole dBFS, since a fraction would have to be allocated.
 * `gap` says that the input has just stalled.
 */
export type MeterMessage = MeterTask | number | 'gap';
