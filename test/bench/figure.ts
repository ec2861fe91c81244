/** One measured number, beside its target where it has one. */
export interface Figure {
  what: string;
  value: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
}

export interface BenchSettings {
  /** The folder that holds rooms/ and noise/, if there is one. */
  dataFolder?: string;
  /** For a benchmark of several sizes, those to measure. Left out, all. */
  sizes?: number[];
  /** A folder of raw roll calls, which `baseline` fills and `fit` reads. */
  callsFolder?: string;
}

/** The default export of each `*.bench.ts`. */
export type Benchmark = (settings: BenchSettings) => Promise<Figure[]>;

/** Thrown by a benchmark that lacks its data or a system package. */
export class CannotRun extends Error {}
