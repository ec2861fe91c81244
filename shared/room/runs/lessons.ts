/** One of the paper's algorithms, as a hall is shown it. */
export interface Lesson {
  algorithm: string;
  /** The paper's constants serve its proofs. These suit a hall, where slots are long and some are heard wrongly. */
  set?: Record<string, number>;
  assumes: string;
  /** The algorithm's own steps, in a few words each. */
  steps: string[];
  /** The paper bounds the time by this power of log n. */
  logPower: number;
  /** The median on `near:4` with no channel errors, for 30 nodes and for 100. */
  slots: [of30: number, of100: number];
  /** By sound, most runs of more phones than this fail. See `paper` in docs/benchmarks.md. */
  settlesUpTo: number;
}

export const LESSONS: readonly Lesson[] = [
  {
    algorithm: 'known-size',
    set: { c: 1 },
    assumes: 'Each knows roughly how many there are.',
    steps: ['Wait for a long silence', 'Beep more and more often', 'Won: keep beeping'],
    logPower: 3,
    slots: [50, 157],
    settlesUpTo: Infinity,
  },
  {
    algorithm: 'collision-detect',
    assumes: 'A beep wakes a sleeper. Each hears while it beeps.',
    steps: ['Wake the others', 'Bid, at falling odds', 'Lone bidders announce', 'Decided for good'],
    logPower: 2,
    slots: [73, 103],
    settlesUpTo: 20,
  },
  {
    algorithm: 'wake-on-beep',
    set: { c: 1 },
    assumes: 'A beep wakes a sleeper.',
    steps: [
      'Wake the others',
      'Beep a random pattern',
      'Listen for a pattern',
      'Heard one: sit out',
    ],
    logPower: 3,
    slots: [44, 74],
    settlesUpTo: Infinity,
  },
  {
    algorithm: 'synchronous-clocks',
    set: { cap: 6 },
    assumes: 'All know the number of the slot.',
    steps: ['Beep to keep time', 'Members beep', 'Compete by coin', 'Members look for rivals'],
    logPower: 2,
    slots: [19, 31],
    settlesUpTo: Infinity,
  },
];

/** On a line through the two that were measured, against log n. */
export function expectedSlots({ slots: [of30, of100] }: Lesson, nodeCount: number): number {
  const along = Math.log(Math.max(2, nodeCount) / 30) / Math.log(100 / 30);
  return Math.round(of30 * (of100 / of30) ** Math.max(-0.5, along));
}
