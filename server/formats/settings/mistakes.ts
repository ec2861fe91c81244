import { z } from 'zod';
import { suggest } from '../../../shared/files/text/suggest.ts';
import { meantBy, numberAdvice } from './plain-values.ts';

export type Field = readonly PropertyKey[];

export interface Mistake {
  field: Field;
  message: string;
  /** The value that was plainly meant. */
  meant?: unknown;
  /** Text was wanted, and YAML has read a number or a truth value. */
  needsQuotes?: boolean;
  /** Of a name that the schema lacks: whether it is like one that it has. */
  stray?: 'unknown' | 'misplaced';
}

type Issue = z.core.$ZodIssue;

/** Parses a value, or says in a person's words what is wrong with each field. */
export function parseOrExplain<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): { data: z.output<Schema> } | { mistakes: Mistake[] } {
  // A finished issue lists the stray keys, but no longer the schema that has the right ones.
  const shapes = new Map<string[], z.ZodRawShape>();
  const parsed = schema.safeParse(value, {
    reportInput: true,
    error(issue) {
      if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
        shapes.set(issue.keys, issue.inst.shape);
      }
      return reword(issue);
    },
  });

  function explain(issue: Issue, parent: Field): Mistake[] {
    const field = [...parent, ...issue.path];
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => {
        const message = strayKey(key, shapes.get(issue.keys) ?? {});
        return {
          field: [...field, key],
          message,
          stray: message.includes('Choose from') ? 'unknown' : 'misplaced',
        };
      });
    }
    const branch = issue.code === 'invalid_union' && issue.errors.find(fitsInKind);
    if (branch) return branch.flatMap((inner) => explain(inner, field));
    const name = String(field.findLast((step) => typeof step === 'string'));
    const meant =
      issue.code === 'invalid_type' ? meantBy(issue.input, issue.expected, name) : undefined;
    const needsQuotes =
      typeof issue.input !== 'object' && issue.message === quotingAdvice(issue.input);
    return [{ field, message: issue.message.replace(/(?<![.?])$/, '.'), meant, needsQuotes }];
  }

  return parsed.success
    ? { data: parsed.data }
    : { mistakes: parsed.error.issues.flatMap((issue) => explain(issue, [])) };
}

function strayKey(key: string, shape: z.ZodRawShape): string {
  const home = Object.entries(shape).find(([, field]) => {
    const inner = field instanceof z.ZodOptional ? field.unwrap() : field;
    return inner instanceof z.ZodObject && Object.hasOwn(inner.shape, key);
  });
  if (home) return `This belongs under "${home[0]}".`;
  // "trials" is no misspelling of "repeats", but it is the word with which that is described.
  const [synonym] =
    Object.entries(shape).find(([, field]) => firstWordOf(field) === key.toLowerCase()) ?? [];
  return `This name is not known. ${suggest(synonym ?? key, Object.keys(shape))}`;
}

function firstWordOf(field: z.core.$ZodType): string | undefined {
  return z.globalRegistry.get(field)?.description?.toLowerCase().match(/^\w+/)?.[0];
}

/** Whether this branch of a union is the one that the writer had in mind. */
function fitsInKind(issues: Issue[]): boolean {
  return !issues.some(({ code, path }) => code === 'invalid_type' && path.length === 0);
}

function reword(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (input === undefined) return 'This field is missing';
  if (issue.code === 'invalid_value') return notAmong(input, issue.values);
  if (issue.code === 'invalid_union' && issue.discriminator && Array.isArray(issue.options)) {
    return notAmong(Object(input)[issue.discriminator], issue.options);
  }
  const unit = { array: ' in the list', string: ' letters' }[String(issue.origin)] ?? '';
  if (issue.code === 'too_big')
    return `Give ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${unit}`;
  if (issue.code === 'too_small')
    return `Give ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${unit}`;
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.expected === 'array') return 'Give a list, as in [a, b]';
  if (input === null) return 'This field has no value';
  if (issue.expected === 'object' || issue.expected === 'record')
    return 'Give names with values, as in { name: value }';
  if (issue.expected === 'boolean') return 'Write true or false';
  if (issue.expected === 'int') return 'Give a whole number';
  if (issue.expected === 'number') return numberAdvice(input);
  return typeof input === 'object' ? 'Give one text, in quotes' : quotingAdvice(input);
}

export function quotingAdvice(value: unknown): string {
  return `Put it in quotes, as in "${value}"`;
}

function notAmong(given: unknown, choices: readonly unknown[]): string {
  const names = choices.map(String);
  if (typeof given === 'string' && !names.includes(given)) {
    return `"${given}" is not known. ${suggest(given, names)}`;
  }
  return `Give ${names.join(' or ')}`;
}
