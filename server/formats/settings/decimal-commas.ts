import { isScalar, visit } from 'yaml';
import { faultAt } from '../../../shared/files/text/line-fault.ts';
import type { ParsedYaml } from './yaml.ts';

/** In `[0,01]`, YAML sees 0 and 1. Nobody who meant that would write a zero before the second. */
export function refuseDecimalCommas({ document, lines }: ParsedYaml): void {
  visit(document, {
    Seq(_, { items }) {
      const numbers = items.filter((item) => isScalar(item));
      for (const [at, { source: decimals = '', range }] of numbers.entries()) {
        const whole = numbers[at - 1];
        const areJoined = whole?.range?.[1] === range![0] - 1;
        if (!areJoined || !/^-?\d+$/.test(whole.source!) || !/^0\d+$/.test(decimals)) continue;
        const { line } = lines.linePos(range![0]);
        const advice = `For one, write ${whole.source}.${decimals}. For two, put a space after the comma.`;
        throw faultAt(line, `${whole.source},${decimals} may be one number or two. ${advice}`);
      }
    },
  });
}
