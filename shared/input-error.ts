/**
 * A fault in what a person gave us. The message names the cause and says what to do.
 * @example assert.throws(() => simulate({ algorithm: 'room', graph: 'rung:4' }), InputError);
 */
export class InputError extends Error {
  override name = 'InputError';
}
