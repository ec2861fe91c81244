import { InputError } from '../input-error.ts';
import type { Algorithm } from './algorithm.ts';

/** The algorithm's defaults, overridden by the settings once these are checked. */
export function resolveParameters(
  { name: algorithm, parameters }: Algorithm,
  settings: Record<string, number> = {},
): Record<string, number> {
  const names = Object.keys(parameters);
  for (const [name, value] of Object.entries(settings)) {
    if (!names.includes(name)) {
      const known = names.length > 0 ? `It has: ${names.join(', ')}.` : 'It has none.';
      throw new InputError(`${algorithm} has no parameter "${name}". ${known}`);
    }
    const { min, max, multipleOf = 1 } = parameters[name]!;
    if (value < min || value > max || value % multipleOf !== 0) {
      const kind = multipleOf === 1 ? 'a whole number' : `a multiple of ${multipleOf}`;
      throw new InputError(
        `${algorithm} needs ${name} to be ${kind} from ${min} to ${max}, not ${value}.`,
      );
    }
  }
  return {
    ...Object.fromEntries(names.map((name) => [name, parameters[name]!.default])),
    ...settings,
  };
}
