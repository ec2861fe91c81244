/** In open air a beep may arrive this long after its window opens: 8.5 m of air. */
export const ARRIVAL_SPREAD_MS = 25;

/** What differs between the two ways of beeping, but for the choice of tones. */
export interface Mode {
  /** The share of a tone, and of a listening window, that is spent fading in and out. */
  toneTaper: number;
  windowTaper: number;
  /** A window outlasts its tone by this much. */
  spreadMs: number;
  /** No tone is stretched beyond this, since a moving hand would shift it out of its window's narrow band. */
  longestToneMs: number;
  /** The least time from one slot's sound to the next one's. */
  quietMs: number;
  /** Other nodes' tones fill the band, so no click can be blanked, and no echo looked for beside a tone. */
  crowded: boolean;
  /** How much a tone's decibels over its disturbance count. */
  voteWeight: number;
}

export const MODES = {
  /** All nodes share one comb of tones, which hops clear of its own echo. */
  open: {
    toneTaper: 0.6,
    windowTaper: 0.5,
    spreadMs: ARRIVAL_SPREAD_MS,
    longestToneMs: 200,
    quietMs: 0,
    crowded: false,
    voteWeight: 1,
  },
  /**
   * Each node has tones of its own. They are long and smooth, to keep apart, and their echo needs time to
   * fade. A tone's disturbance is a sum of upper bounds, so its vote counts for more. In steady noise,
   * about one silent lane in 30,000 then passes for a beep.
   */
  lanes: {
    toneTaper: 1,
    windowTaper: 1,
    spreadMs: 50,
    longestToneMs: 300,
    quietMs: 350,
    crowded: true,
    voteWeight: 1.7,
  },
} satisfies Record<string, Mode>;
