import { InputError } from '../input-error.ts';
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
import { watchdog } from './watchdog.ts';

/** What an algorithm file gets from `import … from 'beeproom'`. */
const API = {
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

/** An algorithm file with its imports, as the server, a thread or a phone has evaluated it. */
export type BundleModule = (
  require: () => typeof API,
  module: { exports: { default?: Algorithm & Problem } },
  guard: typeof watchdog,
) => void;

/** Runs the top level of the file, and checks what it exports. */
export function instantiate(bundle: BundleModule, source: AlgorithmSource): Algorithm {
  const module: Parameters<BundleModule>[1] = { exports: {} };
  const algorithm = guarded(source, 'While loading', () => {
    bundle(() => API, module, watchdog);
    const definition = module.exports.default;
    if (definition?.run && definition.parameters) return checkDefinition(definition);
    throw new Error('It must have "export default defineAlgorithm({ name, *run(node) { … } })"');
  });
  const { problem } = algorithm;
  const isOwn = problem?.check && problem !== builtInProblem(problem.name);
  return { ...algorithm, source, ...(isOwn && { problem: watched(problem, source) }) };
}

/** The same for a file that exports a problem. */
export function instantiateProblem(bundle: BundleModule, source: AlgorithmSource): Problem {
  const module: Parameters<BundleModule>[1] = { exports: {} };
  return guarded(source, 'While loading', () => {
    bundle(() => API, module, watchdog);
    const problem = module.exports.default;
    if (typeof problem?.name === 'string' && typeof problem.check === 'function')
      return watched(problem, source);
    throw new Error('It must have "export default defineProblem({ name, check })"');
  });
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
