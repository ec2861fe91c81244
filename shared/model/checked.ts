import { InputError } from '../input-error.ts';
import { ALGORITHM_STATES, type Algorithm, ASSUMPTIONS } from './algorithm.ts';

function requireAmong(choices: readonly string[], given: string, subject: string): void {
  if (choices.includes(given)) return;
  throw new InputError(`${subject} "${given}". Choose from: ${choices.join(', ')}.`);
}

/** For a definition that no compiler may have seen, in which a slip would give wrong figures. */
export function checked(algorithm: Algorithm): Algorithm {
  const { name, assumes } = algorithm;
  for (const assumption of assumes) requireAmong(ASSUMPTIONS, assumption, `${name} assumes`);
  return {
    ...algorithm,
    *run(node, parameters) {
      const life = algorithm.run(node, parameters);
      for (let heard = false; ; ) {
        const { done, value } = life.next(heard);
        requireAmong(ALGORITHM_STATES, node.state, `${name} takes the state`);
        if (done) return;
        if (!Number.isInteger(value?.kind) || !(value.slots >= 1)) {
          throw new InputError(
            `${name} yields something that is no action. Yield BEEP, LISTEN, or a call such as listenFor(3).`,
          );
        }
        heard = yield value;
      }
    },
  };
}
