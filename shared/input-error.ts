/** A value that a schema has refused. `least` and `most` count the items of a list, or the letters of a text. */
export interface FieldMistake {
  field: string;
  wants: 'whole number' | 'number' | 'value' | 'items' | 'letters' | 'other';
  least?: number;
  most?: number;
  /** The schema's own words, if it has any. */
  said?: string;
}

/**
 * What went wrong, as data. An error's message suits a script and a terminal, and may name routes and
 * flags. Where it does, it has one of these, and a page finds its own words.
 */
export type Mistake =
  | { kind: 'fields'; fields: FieldMistake[] }
  | { kind: 'too-large'; mostBytes: number }
  | { kind: 'gone'; what: 'node' | 'run' | 'study' | 'rehearsal' }
  | { kind: 'broken-assumption'; breach: string }
  | { kind: 'slot-too-short'; leastMs: number }
  | { kind: 'needs-seats' };

/**
 * A fault in what a person gave us. The message names the cause and says what to do.
 * @example assert.throws(() => simulate({ algorithm: 'room', graph: 'rung:4' }), InputError);
 */
export class InputError extends Error {
  override name = 'InputError';
  readonly mistake?: Mistake;

  constructor(message?: string, options?: { cause?: unknown; mistake?: Mistake }) {
    super(message);
    Object.assign(this, options);
  }
}
