/** Code from a file that runs this long without yielding is taken to be in an endless loop. */
const PATIENCE_MS = 2000;

export const ENDLESS_LOOP = `This loop has run for ${PATIENCE_MS / 1000} s without a yield`;

/** The clock is read once in so many turns of a loop. */
const TURNS_PER_LOOK = 4096;

/** Stops code from an algorithm file that never yields, which no timer could do on a phone. */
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
};

function look(): void {
  if (watchdog.turns === TURNS_PER_LOOK) watchdog.sinceMs = Date.now();
  if (Date.now() - watchdog.sinceMs < PATIENCE_MS) return;
  // Every further turn throws too, so a `catch` around the loop cannot keep it going.
  watchdog.turns--;
  throw new Error(ENDLESS_LOOP);
}

/**
 * What the bundler makes each loop and each `yield` call. The file's code can reach this object, so
 * it holds nothing that one node could leave for another.
 */
export const WATCHDOG_CALLS = Object.freeze({
  turn(): void {
    if (++watchdog.turns % TURNS_PER_LOOK === 0) look();
  },

  at<Value>(line: number, value: Value): Value {
    watchdog.line = line;
    return value;
  },
});
