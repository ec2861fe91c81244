/** A fault in what a person gave us. The message names the cause and says what to do. */
export class InputError extends Error {
  override name = 'InputError';
}
