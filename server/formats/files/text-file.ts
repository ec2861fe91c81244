import { readFileSync, statSync } from 'node:fs';
import { decodeText, tooLarge } from '../../../shared/files/text/decode-text.ts';
import { unpacked } from './gunzip.ts';

/** The text of a file that may be gzipped. One that is over the limit is refused unread. */
export function readText(path: string, maxBytes: number): string {
  if (statSync(path).size > maxBytes) throw tooLarge(maxBytes);
  return decodeText(unpacked(readFileSync(path), maxBytes));
}
