import { gunzipSync } from 'node:zlib';
import { InputError } from '../../../shared/input-error.ts';

const MARKDOWN_FENCE = /^```\w*$/gm;

export function tooLarge(maxBytes: number): InputError {
  return new InputError(`The file is over the limit of ${maxBytes / 1e6} MB. Use a smaller one.`);
}

function unpack(bytes: Uint8Array, maxBytes: number): Uint8Array {
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(maxBytes);
    throw new InputError('The gzip file is damaged or cut short. Fetch it again.');
  }
}

/** Without a byte-order mark, UTF-16 shows by the zero half of an ASCII first character. */
function unicodeEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

function decodeLegacy(bytes: Uint8Array, notes: string[]): string {
  const head = Buffer.from(bytes.subarray(0, 100)).toString('latin1');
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
export function decodeText(file: Uint8Array, maxBytes: number, notes: string[]): string {
  const bytes = unpack(file, maxBytes);
  let text: string;
  try {
    text = new TextDecoder(unicodeEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = decodeLegacy(bytes, notes);
  }
  if (text.includes('\0')) {
    throw new InputError('This is not UTF-8 or UTF-16 text. Save a workbook as CSV; unpack a zip.');
  }
  return text
    .replaceAll('\uFEFF', '')
    .replaceAll('\u00A0', ' ')
    .replace(/\r\n?/g, '\n')
    .replace(MARKDOWN_FENCE, '');
}
