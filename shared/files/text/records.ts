import { z } from 'zod';
import { InputError } from '../../input-error.ts';
import { requireKnownVersion } from './format-version.ts';
import { type Line, parseJson } from './lines.ts';

/** A versioned JSON Lines format, whose first record is a header. */
export interface RecordFormat<Stored> {
  /** What a person calls such a file. */
  noun: string;
  /** The header's `format`. */
  name: string;
  version: number;
  schema: z.ZodType<Stored>;
}

/** The part of a header that every version keeps. */
const stampSchema = z.object({ format: z.string(), version: z.number() });

export async function hasFormat(
  lines: AsyncIterable<Line>,
  { name }: RecordFormat<unknown>,
): Promise<boolean> {
  for await (const { text } of lines) {
    if (text.trim()) return stampSchema.safeParse(parseJson(text)).data?.format === name;
  }
  return false;
}

/**
 * Streams a file, header first. `misfit` says why a record cannot follow those before it, if so.
 * A last line that a crash cut short is left out; any other damage is an InputError with its line.
 */
export async function* readRecords<Stored extends { type: string }>(
  lines: AsyncIterable<Line>,
  path: string,
  format: RecordFormat<Stored>,
  misfit: (record: Stored) => string | false,
): AsyncGenerator<Stored> {
  let line = 0;
  let started = false;
  for await (const { text, ended } of lines) {
    line++;
    if (!text.trim()) continue;
    const value = parseJson(text);
    if (value === undefined && !ended && started) return;
    const place = `${path}: line ${line}`;
    if (!started) requireStamp(value, format, place);
    const record = parseRecord(value, format, place);
    if (!started && record.type !== 'header') throw notAHeader(format, place);
    const cause = misfit(record);
    if (cause) throw new InputError(`${place}: ${cause}`);
    started = true;
    yield record;
  }
  if (!started) throw new InputError(`${path}: The ${format.noun} is empty.`);
}

function notAHeader({ noun }: RecordFormat<unknown>, place: string): InputError {
  return new InputError(`${place}: This is not the header of a beeproom ${noun}.`);
}

function requireStamp(value: unknown, format: RecordFormat<unknown>, place: string): void {
  const stamp = stampSchema.safeParse(value).data;
  if (stamp?.format !== format.name) throw notAHeader(format, place);
  requireKnownVersion(`${place}: The ${format.noun}`, stamp.version, format.version);
}

function parseRecord<Stored>(value: unknown, { schema }: RecordFormat<Stored>, place: string) {
  if (value === undefined) throw new InputError(`${place}: The line is damaged: it is not JSON.`);
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0]!;
  throw new InputError(
    `${place}: The record is damaged at "${z.core.toDotPath(path)}". ${message}.`,
  );
}
