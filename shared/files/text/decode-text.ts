import { legacyHookDecode } from '@exodus/bytes/encoding-browser.js';
import isutf8 from 'isutf8';
import { InputError } from '../../input-error.ts';

// The package's types put the function under `default`, where its CommonJS build does not.
const isUtf8 = isutf8 as unknown as (bytes: Uint8Array) => boolean;

const NO_BREAK_SPACE = /\u00A0/g;
/** The fence of a block in Markdown, and the byte-order mark of a file that was joined to another. */
const LEFT_BY_PASTING = /^```\w*$|\uFEFF/gm;

export function tooLarge(maxBytes: number): InputError {
  return new InputError(`The file is over the limit of ${maxBytes / 1e6} MB. Use a smaller one.`);
}

export const DAMAGED_GZIP = 'The gzip file is damaged or cut short. Fetch it again.';

export function isGzip([first, second]: Uint8Array): boolean {
  return first === 0x1f && second === 0x8b;
}

/** The first bytes, each as one character. */
export function latin1Head(bytes: Uint8Array, length: number): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with `\n` between lines. */
export function decodeText(bytes: Uint8Array): string {
  const text = legacyHookDecode(bytes, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  if (text.includes('\0'))
    throw new InputError('This is not text. Save it as text in UTF-8, such as CSV.');
  return text.replace(NO_BREAK_SPACE, ' ').replace(/\r\n?/g, '\n').replace(LEFT_BY_PASTING, '');
}
