import { z } from 'zod';
import { InputError } from '../../input-error.ts';

/**
 * What a node is told before it starts, such as "you are the source". Null if it is told nothing.
 * @example const weight: Input = 3;
 */
export type Input = number | string | boolean | null;

export const inputSchema = z.union(
  [z.number(), z.string().max(200), z.boolean()],
  'Give a number, up to 200 letters, true or false',
);

/** By the names of the nodes. */
export type Inputs = Record<string, NonNullable<Input>>;

/** A number or a boolean if it reads as one. As a text, "false" would count as true. */
export function inputOf(text: string): NonNullable<Input> {
  const trimmed = text.trim();
  if (/^(true|false)$/i.test(trimmed)) return trimmed.toLowerCase() === 'true';
  const isNumber =
    /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(trimmed) && Number.isFinite(Number(trimmed));
  return isNumber ? Number(trimmed) : trimmed;
}

/** Throws an InputError if a name comes twice. */
export function inputsOf(
  entries: readonly (readonly [name: string, input: NonNullable<Input>])[],
): Inputs {
  const names = new Set<string>();
  for (const [name] of entries) {
    if (names.has(name)) throw new InputError(`The node "${name}" is given two inputs. Keep one.`);
    names.add(name);
  }
  return Object.fromEntries(entries);
}

/** Reads a list such as `0=1,lab=red`, with commas or line breaks between. */
export function parseInputList(text: string): Inputs {
  const entries = text.split(/[,\n]/).filter((entry) => entry.trim() !== '');
  return inputsOf(
    entries.map((entry) => {
      const [, name, value] = /^\s*([^=]+?)\s*=(.*\S.*)$/.exec(entry) ?? [];
      if (name && value) return [name, inputOf(value)];
      throw new InputError(
        `Write each input as NAME=VALUE, as in 0=1,lab=red, not "${entry.trim()}".`,
      );
    }),
  );
}

export function formatInputList(inputs: Inputs): string {
  return Object.entries(inputs)
    .map(([name, input]) => `${name}=${input}`)
    .join();
}
