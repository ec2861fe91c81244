import { distance } from 'fastest-levenshtein';
import { InputError } from '../../input-error.ts';
import { type Algorithm, ASSUMPTIONS } from './algorithm.ts';
import { PROBLEMS } from './problem.ts';

/** A recording has one digit or letter for a node's step. */
export const MOST_STEPS = 36;

const FIELDS = [
  'assumes',
  'halts',
  'bearsCrashes',
  'selfStabilizing',
  'bearsHalfDuplex',
  'parameters',
  'problem',
  'steps',
  'states',
];

export function requireAmong(choices: readonly string[], given: unknown, subject: string): void {
  if (choices.includes(given as string)) return;
  throw new InputError(`${subject} "${given}". Choose from: ${choices.join(', ')}.`);
}

/** For a definition that no compiler may have seen, in which a slip would give wrong figures. */
export function checkDefinition(algorithm: Algorithm): Algorithm {
  const { name, assumes, problem, parameters, steps = {} } = algorithm;
  if (typeof name !== 'string' || name === '') throw new InputError('An algorithm needs a name.');
  // A definition may have fields and methods of its own, so only a near miss is refused.
  for (const field of Object.keys(algorithm).filter((key) => !FIELDS.includes(key))) {
    const meant = FIELDS.find(
      (known) => distance(field.toLowerCase(), known.toLowerCase()) <= known.length / 5,
    );
    if (meant) throw new InputError(`${name} has the field "${field}". Did you mean "${meant}"?`);
  }
  for (const assumption of assumes) requireAmong(ASSUMPTIONS, assumption, `${name} assumes`);
  if (problem !== undefined && problem.name !== 'mis' && typeof problem.check !== 'function') {
    requireAmong(
      [...Object.keys(PROBLEMS), 'defineProblem(…)'],
      problem,
      `${name} has the problem`,
    );
  }
  for (const [key, parameter] of Object.entries(parameters)) {
    if (typeof parameter?.default === 'number') continue;
    throw new InputError(
      `Give ${name}'s parameter "${key}" as { description, default, min, max }.`,
    );
  }
  if (Array.isArray(steps) || Object.keys(steps).length > MOST_STEPS) {
    throw new InputError(`Give ${name} up to ${MOST_STEPS} steps, as in { bid: 'Toss a coin' }.`);
  }
  return algorithm;
}
