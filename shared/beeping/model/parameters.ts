import { InputError } from '../../input-error.ts';
import type { Algorithm, Parameter } from './algorithm.ts';

/** In binary, 0.3 is not quite three times 0.1. */
const ROUNDING = 1e-9;

/** Undefined for a parameter that takes any fraction. */
export function stepOf({ multipleOf, default: usual, min, max }: Parameter): number | undefined {
  const hasFraction = [usual, min, max].some((value) => value % 1 > 0 || value % 1 < 0);
  return multipleOf ?? (hasFraction ? undefined : 1);
}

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
    const { min, max } = parameters[name]!;
    const multipleOf = stepOf(parameters[name]!);
    const steps = multipleOf ? value / multipleOf : 0;
    if (value < min || value > max || Math.abs(steps - Math.round(steps)) > ROUNDING) {
      const kind = !multipleOf
        ? 'a number'
        : multipleOf === 1
          ? 'a whole number'
          : `a multiple of ${multipleOf}`;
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
