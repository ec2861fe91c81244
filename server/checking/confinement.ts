import 'ses';
import { runInNewContext } from 'node:vm';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { API, instantiate } from '../../shared/beeping/model/bundle.ts';
import { GrantedContext } from '../../shared/beeping/model/granted-context.ts';
import { PROBLEMS } from '../../shared/beeping/model/problem.ts';
import { stacks } from '../../shared/beeping/model/source.ts';
import { WATCHDOG_CALLS } from '../../shared/beeping/model/watchdog.ts';
import type { Bundle } from '../formats/algorithms/bundle.ts';
import { NOT_ALLOWED } from './result.ts';

const ignore = () => {};

/** A function, and no arrow, so that `new Date()` comes here too. */
function refuse(what: string, instead: string) {
  return function refused() {
    throw new Error(`${what} ${NOT_ALLOWED}. Use ${instead}`);
  };
}

/** Beside the language's own. All else, such as `process`, `fetch` and the timers, is undefined. */
function globalsOfHandIn() {
  const chance = 'node.chance or node.below';
  const readClock = refuse('Reading the clock', 'node.age');
  const drawUnseeded = refuse('Randomness from crypto', chance);
  return {
    Math: Object.create(Object.prototype, {
      ...Object.getOwnPropertyDescriptors(Math),
      random: { value: refuse('Math.random', chance) },
    }),
    Date: Object.assign(refuse('Reading the clock', 'node.age'), { now: readClock }),
    performance: { now: readClock },
    crypto: { getRandomValues: drawUnseeded, randomUUID: drawUnseeded },
    // What a file prints goes nowhere, since it would do so in each of many thousand trials.
    console: Object.fromEntries(Object.keys(console).map((method) => [method, ignore])),
    Float32Array,
    Float64Array,
    structuredClone(value: unknown) {
      try {
        return structuredClone(value);
      } catch (error) {
        // Node's own error has a prototype that is not frozen.
        throw new Error((error as Error).message);
      }
    },
  };
}

/**
 * Loads a hand-in where it can reach nothing outside itself, and where all that its nodes share is
 * frozen. This freezes the built-in objects of the whole process, so give it a process of its own.
 */
export function confined(bundle: Bundle): Algorithm {
  lockdown({ overrideTaming: 'severe', stackFiltering: 'verbose', reporting: 'none' });
  // A hand-in sees no stack, which would tell it whether it is being tested or ranked.
  stacks.of = (globalThis as unknown as { getStackString: typeof stacks.of }).getStackString;
  const compartment = new Compartment({ __options__: true, globals: globalsOfHandIn() as never });
  harden([compartment.globalThis, API, WATCHDOG_CALLS, PROBLEMS, GrantedContext]);
  // V8 writes slowly to a typed array with frozen prototypes, which would triple the simulator's
  // time. So the simulator gets fresh ones. None is ever handed to the file.
  Object.assign(globalThis, runInNewContext('({ Uint8Array, Int32Array })'));
  const module = compartment.evaluate(
    `(${withoutLookalikes(bundle.code)})\n//# sourceURL=${bundle.hash}.js`,
    {
      __rejectSomeDirectEvalExpressions__: false,
    },
  );
  return instantiate(module, bundle, compartment.globalThis);
}

/** SES refuses what looks like an import or an HTML comment, even in a text such as "a --> b". */
function withoutLookalikes(code: string): string {
  return code.replace(
    /(?<=<!-)-|(?<=--)>|(?<=\bimpor)t(?=\s*[(/])/g,
    (letter) => `\\u00${letter.charCodeAt(0).toString(16)}`,
  );
}
