/** Code from a file that runs this long without yielding is taken to be in an endless loop. */
const PATIENCE_MS = 2000;

export const ENDLESS_LOOP = `This loop has run for ${PATIENCE_MS / 1000} s without a yield`;

/** The clock is read once in so many turns of a loop. */
export const TURNS_PER_LOOK = 4096;

/**
 * Stops code from an algorithm file that never yields, which no timer could do on a phone. The
 * bundler makes each loop count its turns here, and each `yield` note its line.
 */
export const watchdog = {
  turns: 0,
  /** In the bundle, of the latest `yield`. */
  line: 0,
  sinceMs: 0,

  /** Call it before handing over to the file's code. */
  reset(): void {
    this.turns = 0;
    this.line = 0;
  },

  look(): void {
    if (this.turns === TURNS_PER_LOOK) this.sinceMs = Date.now();
    if (Date.now() - this.sinceMs < PATIENCE_MS) return;
    // Every further turn throws too, so a `catch` around the loop cannot keep it going.
    this.turns--;
    throw new Error(ENDLESS_LOOP);
  },

  at<Value>(line: number, value: Value): Value {
    this.line = line;
    return value;
  },
};
