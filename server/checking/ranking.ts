import type { CheckResult } from './result.ts';
import type { Costs } from './search/search.ts';

/** A beep and a slot of listening count alike, as they roughly do for a radio. */
export function energyOf({ beepsPerNode, listensPerNode }: Costs): number {
  return beepsPerNode + listensPerNode;
}

/** Gives ranks among those that passed the same problem. A file that wrote its own check gets none. */
export function ranked(results: readonly CheckResult[]): CheckResult[] {
  const fit = results.filter(({ costs, judgedItself }) => costs && !judgedItself);
  return results.map((result) => {
    if (!fit.includes(result)) return result;
    const rivals = fit.filter(({ problem }) => problem === result.problem);
    const rankBy = (figure: (costs: Costs) => number) =>
      1 + rivals.filter(({ costs }) => figure(costs!) < figure(result.costs!)).length;
    return { ...result, timeRank: rankBy(({ slots }) => slots), energyRank: rankBy(energyOf) };
  });
}

/** Those that passed come first, by problem and then by time. */
export function inRankOrder(results: readonly CheckResult[]): CheckResult[] {
  const groupOf = ({ timeRank, passed, problem }: CheckResult) =>
    timeRank ? `a ${problem}` : passed ? 'b' : 'c';
  return results.toSorted(
    (a, b) => groupOf(a).localeCompare(groupOf(b), 'en') || (a.timeRank ?? 0) - (b.timeRank ?? 0),
  );
}
