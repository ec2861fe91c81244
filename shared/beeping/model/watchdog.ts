/** Code from a file that runs this long without yielding is taken to be in an endless loop. */
const PATIENCE_MS = 2000;
/** From then on, whichever loop turns is stopped. */
const LAST_CALL_MS = 3000;

export const ENDLESS_LOOP = `This loop has run for ${PATIENCE_MS / 1000} s without a yield`;

/** The clock is read soon, in case the turns are slow, and then ever more seldom. */
const FIRST_LOOK = 4;
const MOST_TURNS_PER_LOOK = 4096;

/** Stops code from an algorithm file that never yields, which no timer could do on a phone. */
export const watchdog = {
  turns: 0,
  nextLook: FIRST_LOOK,
  sinceMs: 0,
  /** A loop that began by this turn is endless. One that began later may be a finite one inside it. */
  endlessUpTo: -1,
  /** In the bundle, of the latest `yield` or `throw`. */
  line: 0,
  /** The lines that last set these. They are checked only at the next `yield`. */
  setAt: { state: 0, output: 0 },

  /** Call it before handing over to the file's code. */
  reset(): void {
    this.turns = 0;
    this.nextLook = FIRST_LOOK;
    this.endlessUpTo = -1;
    this.line = this.setAt.state = this.setAt.output = 0;
  },
};

function look(): void {
  const { turns } = watchdog;
  if (turns === FIRST_LOOK) watchdog.sinceMs = Date.now();
  const spentMs = Date.now() - watchdog.sinceMs;
  if (spentMs >= PATIENCE_MS) watchdog.endlessUpTo = spentMs < LAST_CALL_MS ? turns / 2 : Infinity;
  watchdog.nextLook += Math.min(MOST_TURNS_PER_LOOK, turns >> 1);
}

/**
 * What the bundler makes the file's code call. That code can reach this object, so it holds nothing
 * that one node could leave for another.
 */
export const WATCHDOG_CALLS = Object.freeze({
  enter: (): number => watchdog.turns,

  /** Every further turn throws too, so a `catch` around the loop cannot keep it going. */
  countTurn(entered: number): void {
    if (++watchdog.turns === watchdog.nextLook) look();
    if (!(entered > watchdog.endlessUpTo)) throw new Error(ENDLESS_LOOP);
  },

  atLine<Value>(line: number, value: Value): Value {
    watchdog.line = line;
    return value;
  },

  sets<Value>(line: number, isState: boolean, value: Value): Value {
    if (isState) watchdog.setAt.state = line;
    else watchdog.setAt.output = line;
    return value;
  },
});
