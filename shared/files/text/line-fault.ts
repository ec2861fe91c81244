import { InputError } from '../../input-error.ts';

export class LineFault extends InputError {
  readonly line: number;
  readonly reason: string;

  constructor(line: number, reason: string) {
    super(`line ${line}: ${reason}`);
    this.line = line;
    this.reason = reason;
  }
}

export const faultAt = (line: number, reason: string) => new LineFault(line, reason);

/** For a reader that knows only its place in the text. */
export function faultAtOffset(text: string, offset: number, reason: string): LineFault {
  return faultAt(text.slice(0, offset).split('\n').length, reason);
}
