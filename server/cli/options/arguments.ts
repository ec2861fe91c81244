import { InvalidArgumentError } from 'commander';

function parser(kind: string, fits: (value: number) => boolean, min: number, max: number) {
  return (text: string): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (fits(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give ${kind} from ${min} to ${max}.`);
  };
}

export function integerIn(min: number, max: number): (text: string) => number {
  return parser('a whole number', Number.isInteger, min, max);
}

export function numberIn(min: number, max: number): (text: string) => number {
  return parser('a number', Number.isFinite, min, max);
}

export function parsePattern(text: string): string {
  if (/^[01]+$/.test(text)) return text;
  throw new InvalidArgumentError('Give one digit a slot: 1 to beep, 0 to stay silent.');
}
