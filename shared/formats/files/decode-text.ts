import { InputError } from '../../input-error.ts';
import { TextDecoder } from './text-decoder.ts';

const MARKDOWN_FENCE = /^```\w*$/gm;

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

/** Without a byte-order mark, UTF-16 shows by the zero half of an ASCII first character. */
function unicodeEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

function decodeLegacy(bytes: Uint8Array, notes: string[]): string {
  const head = latin1Head(bytes, 100);
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  if (!declared) notes.push('The file is not UTF-8, and was read as Windows-1252. Check accents.');
  try {
    // Unless streaming, some Node versions decode Windows-1252 as Latin-1 and lose € and quotes.
    return new TextDecoder(declared ?? 'windows-1252').decode(bytes, { stream: true });
  } catch {
    throw new InputError(`The encoding "${declared}" is not known. Save the file as UTF-8.`);
  }
}

/** The text of a file however it was saved, with `\n` between lines and no byte-order mark. */
export function decodeText(bytes: Uint8Array, notes: string[]): string {
  let text: string;
  try {
    text = new TextDecoder(unicodeEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = decodeLegacy(bytes, notes);
  }
  if (text.includes('\0')) {
    throw new InputError('This is not UTF-8 or UTF-16 text. Save it as text, such as CSV.');
  }
  return text
    .replaceAll('\uFEFF', '')
    .replaceAll('\u00A0', ' ')
    .replace(/\r\n?/g, '\n')
    .replace(MARKDOWN_FENCE, '');
}
