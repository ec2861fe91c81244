import { isScalar, visit } from 'yaml';
import type { ParsedYaml } from './yaml.ts';

/** In `[0,01]`, YAML sees 0 and 1. Nobody who meant that would write a zero before the second. */
export function decimalCommaNotes({ document, lines }: ParsedYaml): string[] {
  const notes: string[] = [];
  visit(document, {
    Seq(_, { items }) {
      const numbers = items.filter((item) => isScalar(item));
      for (const [at, { source: decimals = '', range }] of numbers.entries()) {
        const whole = numbers[at - 1];
        const areJoined = whole?.range?.[1] === range![0] - 1;
        if (!areJoined || !/^-?\d+$/.test(whole.source!) || !/^0\d+$/.test(decimals)) continue;
        const { line } = lines.linePos(range![0]);
        notes.push(
          `line ${line}: ${whole.source},${decimals} was read as two numbers. For one, write ${whole.source}.${decimals}`,
        );
      }
    },
  });
  return notes;
}
