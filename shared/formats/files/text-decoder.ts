export interface Decoder {
  decode(bytes: Uint8Array, options?: { stream: boolean }): string;
}

/** Browsers and Node both have this, but the language's own types do not. */
export const { TextDecoder } = globalThis as unknown as {
  TextDecoder: new (encoding: string, options?: { fatal: boolean }) => Decoder;
};
