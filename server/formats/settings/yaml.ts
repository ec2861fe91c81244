import { stripComments } from 'jsonc-parser';
import {
  type Document,
  type ErrorCode,
  isMap,
  isNode,
  Lexer,
  LineCounter,
  Parser,
  parseDocument,
} from 'yaml';
import { parseLenientJson } from '../../../shared/files/text/lenient-json.ts';
import { InputError } from '../../../shared/input-error.ts';

const QUOTE_IT = 'Put the value in quotes, as in name: "a: b", and check the indentation';
const TOO_DEEP = 'It is nested too deeply';
const MAX_DEPTH = 100;

const CAUSES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'A second document begins. Remove the line with ---',
  DUPLICATE_KEY: 'This name is given twice. Keep one',
  TAB_AS_INDENT: 'Indent with spaces, not tabs',
  BAD_INDENT: 'Check the indentation here, and that every [ and { above is closed',
  BAD_DQ_ESCAPE: "Put a path with backslashes in single quotes, as in 'C:\\rooms'",
  MISSING_CHAR: 'A colon, comma, bracket or quotation mark is missing here',
};

/** A title is free text to the end of its line, whatever colons it holds. */
const BARE_TITLE = /^((?:title|name):[ \t]+)([^\s"'&*|>[{#][^#\n]*:(?: [^#\n]*?)?)[ \t]*$/gm;

/** YAML is a superset of JSON, but not of the comments that people put in JSON. Lines keep their numbers. */
function asYaml(text: string): string {
  if (!/^\s*(\{|\/[/*])/.test(text)) {
    return text.replace(BARE_TITLE, (_, name, title) => name + JSON.stringify(title));
  }
  try {
    parseLenientJson(text);
    return stripComments(text, ' ');
  } catch (error) {
    if (error instanceof InputError && /^\s*\/[/*]/m.test(text)) throw error;
    return text;
  }
}

/**
 * The library builds a document by recursion. If the stack runs out while it compiles a regular
 * expression, Node aborts and nothing can be caught. So the depth is checked first, without recursion.
 */
function refuseDeepNesting(yaml: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(yaml)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > MAX_DEPTH) throw new InputError(`${TOO_DEEP}.`);
  }
}

export interface ParsedYaml {
  document: Document;
  lines: LineCounter;
  content: unknown;
  /** The top-level names whose values have an anchor. */
  anchored: string[];
}

/** Throws an InputError that says what to type. */
export function parseYaml(text: string): ParsedYaml {
  const lines = new LineCounter();
  try {
    const yaml = asYaml(text);
    refuseDeepNesting(yaml);
    const document = parseDocument(yaml, {
      lineCounter: lines,
      prettyErrors: false,
      logLevel: 'error',
      merge: true,
    });
    const [flaw] = document.errors;
    if (flaw)
      throw new InputError(
        `line ${lines.linePos(flaw.pos[0]).line}: ${CAUSES[flaw.code] ?? QUOTE_IT}.`,
      );
    if (!document.contents) throw new InputError('It is empty.');
    const pairs = isMap(document.contents) ? document.contents.items : [];
    const anchored = pairs.flatMap(({ key, value }) =>
      isNode(value) && value.anchor ? String(key) : [],
    );
    return { document, lines, content: document.toJS(), anchored };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const [, alias] = /^Unresolved alias.*: (.*)/.exec((error as Error).message) ?? [];
    if (alias)
      throw new InputError(
        `*${alias} needs an anchor &${alias} above it. If it is text, put it in quotes.`,
      );
    throw new InputError(
      error instanceof RangeError
        ? `${TOO_DEEP}.`
        : 'Its aliases (*) or merge keys (<<) cannot be followed. Write the values out.',
    );
  }
}
