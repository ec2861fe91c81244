import { InputError } from '../../input-error.ts';
import {
  awaitSilence,
  BEEP,
  LISTEN,
  listenAfter,
  listenFor,
  listenUpTo,
  sleepFor,
} from './action.ts';
import { type Algorithm, anyState, defineAlgorithm, log2, sizeBoundFor } from './algorithm.ts';
import { checkDefinition } from './check-definition.ts';
import { builtInProblem, defineProblem, type Problem } from './problem.ts';
import { type AlgorithmSource, explainFault } from './source.ts';
import { WATCHDOG_CALLS, watchdog } from './watchdog.ts';

/** What an algorithm file gets from `import … from 'beeproom'`. */
export const API = {
  BEEP,
  LISTEN,
  listenAfter,
  listenFor,
  listenUpTo,
  awaitSilence,
  sleepFor,
  anyState,
  log2,
  sizeBoundFor,
  defineAlgorithm,
  defineProblem,
  InputError,
};

/** An algorithm file with its imports. Each call runs its top level afresh. */
export type BundleModule = (
  require: () => typeof API,
  module: { exports: { default?: Algorithm & Problem } },
  watchdogCalls: typeof WATCHDOG_CALLS,
  ownGlobal: object,
) => void;

const requireApi = () => API;

/** `shared` is the global object, which each instance sees through one of its own. */
function exportOf(bundle: BundleModule, shared: object) {
  const module: Parameters<BundleModule>[1] = { exports: {} };
  bundle(requireApi, module, WATCHDOG_CALLS, Object.create(shared));
  return module.exports.default;
}

/**
 * Runs the top level of the file, and checks what it exports. Each node then runs the top level
 * again, as its phone would, so that no two nodes share a variable.
 */
export function instantiate(
  bundle: BundleModule,
  source: AlgorithmSource,
  sharedGlobal: object = globalThis,
): Algorithm {
  return guarded(source, 'While loading', () => {
    const exported = exportOf(bundle, sharedGlobal);
    if (!exported?.run || !exported.parameters) {
      throw new Error('It must have "export default defineAlgorithm({ name, *run(node) { … } })"');
    }
    return checkDefinition({
      ...settled(exported, source),
      source,
      run: (node, parameters) => exportOf(bundle, sharedGlobal)!.run(node, { ...parameters }),
    });
  });
}

/** The same for a file that exports a problem. */
export function instantiateProblem(bundle: BundleModule, source: AlgorithmSource): Problem {
  return guarded(source, 'While loading', () => {
    const problem = exportOf(bundle, globalThis);
    if (typeof problem?.name === 'string' && typeof problem.check === 'function')
      return watched(problem, source);
    throw new Error('It must have "export default defineProblem({ name, check })"');
  });
}

/** A copy, so that the file cannot declare one thing to the rules and another to the run. */
function settled(exported: Algorithm, source: AlgorithmSource): Algorithm {
  const { assumes, parameters, problem, ...rest } = exported;
  return {
    ...rest,
    assumes: [...assumes],
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([name, parameter]) => [name, { ...parameter }]),
    ),
    problem: problem && settledProblem(problem, source),
  };
}

/** One that is neither built in nor has a check is left for `checkDefinition` to refuse. */
function settledProblem(problem: Problem, source: AlgorithmSource): Problem {
  if (typeof problem !== 'object' || problem === builtInProblem(problem.name)) return problem;
  const copy = { ...problem };
  return copy.check ? watched(copy, source) : (builtInProblem(copy.name) ?? copy);
}

function watched(problem: Problem, source: AlgorithmSource): Problem {
  const subject = `In the check of ${problem.name}`;
  return {
    ...problem,
    check: (...given) => guarded(source, subject, () => problem.check!(...given)),
  };
}

function guarded<Result>(source: AlgorithmSource, subject: string, work: () => Result): Result {
  watchdog.reset();
  try {
    return work();
  } catch (error) {
    throw explainFault(error, source, subject);
  }
}
