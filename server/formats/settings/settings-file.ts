import { dirname, isAbsolute, join } from 'node:path';
import { isMap, isNode, isScalar, isSeq } from 'yaml';
import { z } from 'zod';
import { InputError } from '../../../shared/input-error.ts';
import { explainFileError } from '../files/file-error.ts';
import { readText } from '../files/text-file.ts';
import { refuseDecimalCommas } from './decimal-commas.ts';
import { type Field, type Mistake, parseOrExplain, quotingAdvice } from './mistakes.ts';
import { type ParsedYaml, parseYaml } from './yaml.ts';

const MAX_BYTES = 1_000_000;
const MOST_MISTAKES_SHOWN = 10;
/** A value may need mending at each level: put in a list, and then read as a number. */
const MOST_ROUNDS = 6;

/** A YAML or JSON file that a person wrote. It can say in which line any field stands. */
export class SettingsFile {
  readonly path: string;
  readonly text: string;
  readonly content: unknown;
  readonly #kind: string;
  readonly #yaml: ParsedYaml;

  /** `kind` is what the file should hold, such as "profile". */
  static async read(path: string, kind: string): Promise<SettingsFile> {
    try {
      return new SettingsFile(path, kind, readText(path, MAX_BYTES));
    } catch (error) {
      throw error instanceof InputError
        ? invalid(path, kind, [error.message])
        : explainFileError(error, path);
    }
  }

  /** For settings that a program gives as a value. Its paths start from the working folder. */
  static of(content: unknown, kind: string): SettingsFile {
    return new SettingsFile(`The option "${kind}"`, kind, JSON.stringify(content));
  }

  private constructor(path: string, kind: string, text: string) {
    this.path = path;
    this.text = text;
    this.#kind = kind;
    this.#yaml = parseYaml(text);
    this.content = this.#yaml.content;
    refuseDecimalCommas(this.#yaml);
  }

  /** Puts right what is plainly meant, such as `no` for false, and refuses the rest. */
  parse<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    for (let round = 0; ; round++) {
      const parsed = parseOrExplain(schema, this.content);
      if ('data' in parsed) return parsed.data;
      const mended =
        round < MOST_ROUNDS && parsed.mistakes.filter((mistake) => this.#mend(mistake)).length;
      if (!mended) throw this.#refusal(parsed.mistakes);
    }
  }

  #mend({ field, meant, stray }: Mistake): boolean {
    const name = field.at(-1);
    const owner = field.slice(0, -1).reduce((inner, step) => Object(inner)[step], this.content);
    if (name === undefined || typeof owner !== 'object' || owner === null) return false;
    // A name such as "defaults" may be there only to hold an anchor.
    const holdsAnchor =
      field.length === 1 && this.#yaml.anchored.includes(String(name)) && stray === 'unknown';
    if (holdsAnchor) return Reflect.deleteProperty(owner, name);
    return meant !== undefined && Reflect.set(owner, name, meant);
  }

  mistake(field: Field, message: string): InputError {
    return this.#refusal([{ field, message }]);
  }

  /** Does work that rests on a field, and blames that field for any InputError. */
  async at<Result>(field: Field, work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof InputError
        ? this.mistake(
            field,
            error.message.replaceAll('--format ', 'format: ').replaceAll('--columns', '"columns"'),
          )
        : error;
    }
  }

  /** A path in the file starts from the file's own folder. */
  beside(path: string): string {
    return isAbsolute(path) ? path : join(dirname(this.path), path);
  }

  #refusal(mistakes: Mistake[]): InputError {
    const lines = mistakes
      .map((mistake) => ({ ...mistake, ...this.#find(mistake.field) }))
      .sort((a, b) => a.line - b.line)
      .map(({ line, field, message, needsQuotes, typed }) => {
        const place =
          field.length > 0 ? `line ${line}, ${z.core.toDotPath(field)}` : `line ${line}`;
        return `${place}: ${needsQuotes && typed ? `${quotingAdvice(typed)}.` : message}`;
      });
    const hidden = lines.splice(MOST_MISTAKES_SHOWN).length;
    return invalid(this.path, this.#kind, hidden ? [...lines, `And ${hidden} more.`] : lines);
  }

  /** A field's line, and its value as it was typed. A missing one takes the line of whatever should hold it. */
  #find(field: Field): { line: number; typed?: string } {
    let node: unknown = this.#yaml.document.contents;
    let marker = node;
    for (const step of field) {
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      marker = pair?.key ?? node ?? marker;
    }
    const { line } = this.#yaml.lines.linePos((isNode(marker) && marker.range?.[0]) || 0);
    return { line, typed: isScalar(node) ? node.source : undefined };
  }
}

function invalid(path: string, kind: string, causes: string[]): InputError {
  const indented = causes.join('\n').replace(/^/gm, '  ');
  return new InputError(`${path} is not a valid ${kind}:\n${indented}`);
}
