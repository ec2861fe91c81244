import { type ParseError, parse } from 'jsonc-parser';
import { faultAtOffset } from './line-fault.ts';
import { parseJson } from './lines.ts';

/** JSON as people write it, perhaps with comments and trailing commas. */
export function parseLenientJson(text: string): unknown {
  const strict = parseJson(text);
  if (strict !== undefined) return strict;
  const errors: ParseError[] = [];
  const content = parse(text, errors, { allowTrailingComma: true });
  if (!errors[0]) return content;
  const { offset } = errors[0];
  const near = text.slice(offset, offset + 20).split('\n')[0];
  const cause = near
    ? `at ${near}. Look for a missing comma, bracket or double quotation mark.`
    : 'at its end. Is it whole?';
  throw faultAtOffset(text, offset, `The JSON is broken ${cause}`);
}
