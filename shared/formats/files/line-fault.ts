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
