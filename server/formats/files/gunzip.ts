import { gunzipSync } from 'node:zlib';
import { DAMAGED_GZIP, isGzip, tooLarge } from '../../../shared/files/text/decode-text.ts';
import { InputError } from '../../../shared/input-error.ts';

/** The content of a file that may be gzipped. The limit holds before and after it is unpacked. */
export function unpacked(bytes: Uint8Array, maxBytes: number): Uint8Array {
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(maxBytes) : new InputError(DAMAGED_GZIP);
  }
}
