import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { InputError } from '../../../shared/input-error.ts';
import { decodeText, tooLarge } from '../files/decode-text.ts';
import { explainFileError } from '../files/file-error.ts';
import { type Field, type Mistake, parseOrExplain } from './mistakes.ts';

const MAX_BYTES = 1_000_000;
const MOST_MISTAKES_SHOWN = 10;

/** A YAML or JSON file that a person wrote. It can say in which line any field stands. */
export class SettingsFile {
  readonly path: string;
  readonly text: string;
  readonly content: unknown;
  /** What had to be guessed in decoding it. */
  readonly notes: string[];
  readonly #kind: string;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  /** `kind` is what the file should hold, such as "profile". */
  static async read(path: string, kind: string): Promise<SettingsFile> {
    const notes: string[] = [];
    let text: string;
    try {
      if ((await stat(path)).size > MAX_BYTES) throw tooLarge(MAX_BYTES);
      text = decodeText(await readFile(path), MAX_BYTES, notes);
    } catch (error) {
      throw error instanceof InputError
        ? invalid(path, kind, [error.message])
        : explainFileError(error, path);
    }
    return new SettingsFile(path, kind, text, notes);
  }

  private constructor(path: string, kind: string, text: string, notes: string[]) {
    this.notes = notes;
    this.path = path;
    this.text = text;
    this.#kind = kind;
    this.#document = parseDocument(text, {
      lineCounter: this.#lines,
      prettyErrors: false,
      logLevel: 'error',
    });
    const [flaw] = this.#document.errors;
    if (flaw) {
      const cause = flaw.code === 'MULTIPLE_DOCS' ? 'A second document begins' : flaw.message;
      throw invalid(path, kind, [`line ${this.#lines.linePos(flaw.pos[0]).line}: ${cause}.`]);
    }
    if (!this.#document.contents) throw invalid(path, kind, ['It is empty.']);
    try {
      this.content = this.#document.toJS();
    } catch (error) {
      throw invalid(path, kind, [`${(error as Error).message}.`]);
    }
  }

  parse<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    const parsed = parseOrExplain(schema, this.content);
    if ('mistakes' in parsed) throw this.#refusal(parsed.mistakes);
    return parsed.data;
  }

  mistake(field: Field, message: string): InputError {
    return this.#refusal([{ field, message }]);
  }

  /** Does work that rests on a field, and blames that field for any InputError. */
  async at<Result>(field: Field, work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof InputError ? this.mistake(field, error.message) : error;
    }
  }

  /** A path in the file starts from the file's own folder. */
  beside(path: string): string {
    return isAbsolute(path) ? path : join(dirname(this.path), path);
  }

  #refusal(mistakes: Mistake[]): InputError {
    const lines = mistakes
      .map((mistake) => ({ ...mistake, line: this.#lineOf(mistake.field) }))
      .sort((a, b) => a.line - b.line)
      .map(({ line, field, message }) => {
        const place =
          field.length > 0 ? `line ${line}, ${z.core.toDotPath(field)}` : `line ${line}`;
        return `${place}: ${message}`;
      });
    const hidden = lines.splice(MOST_MISTAKES_SHOWN).length;
    return invalid(this.path, this.#kind, hidden ? [...lines, `And ${hidden} more.`] : lines);
  }

  /** A missing field takes the line of whatever should hold it. */
  #lineOf(field: Field): number {
    let node: unknown = this.#document.contents;
    let marker = node;
    for (const step of field) {
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      marker = pair?.key ?? node ?? marker;
    }
    return this.#lines.linePos((isNode(marker) && marker.range?.[0]) || 0).line;
  }
}

function invalid(path: string, kind: string, causes: string[]): InputError {
  const indented = causes.join('\n').replace(/^/gm, '  ');
  return new InputError(`${path} is not a valid ${kind}:\n${indented}`);
}
