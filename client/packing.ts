import { DAMAGED_GZIP, tooLarge } from '../shared/files/text/decode-text.ts';
import { InputError } from '../shared/input-error.ts';

type Bytes = Uint8Array<ArrayBuffer>;

export async function gzipped(text: string): Promise<Bytes> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function gunzipStream(bytes: Bytes): ReadableStream<Bytes> {
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
}

export async function gunzipped(bytes: Bytes, maxBytes: number): Promise<Bytes> {
  const reader = gunzipStream(bytes).getReader();
  const chunks: Bytes[] = [];
  for (let size = 0; size <= maxBytes; ) {
    const { done, value } = await reader.read().catch(() => {
      throw new InputError(DAMAGED_GZIP);
    });
    if (done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  throw tooLarge(maxBytes);
}

/** In the alphabet that an address can hold. */
export function toBase64(bytes: Bytes): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** In either alphabet. */
export function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}
