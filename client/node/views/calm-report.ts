import { useEffect, useState } from 'preact/hooks';
import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import type { NodeState } from '../../../shared/beeping/model/state.ts';
import type { NodeScreen } from '../../../shared/phone/screen.ts';
import { type OutputLook, outputLook } from '../../look/outputs.ts';
import { CALM_MS } from '../../look/states.tsx';

/** The slots since the screen last changed, as one. */
export interface CalmReport {
  algorithm: Algorithm;
  slot: number;
  state: NodeState;
  /** Undefined in an MIS, and while the node is asleep or away. */
  output?: OutputLook;
  beeped: boolean;
  heard: boolean;
}

/** Follows the node's reports at a pace that cannot flash, without dropping a beep. */
export function useCalmReport(node: NodeScreen): CalmReport | undefined {
  const [shown, setShown] = useState<CalmReport>();
  useEffect(() => {
    let latest: CalmReport | undefined;
    let published: CalmReport | undefined;
    const unsubscribe = node.activity.subscribe((activity) => {
      if (!('report' in activity && activity.report)) {
        latest = undefined;
        return;
      }
      const { algorithm, report } = activity;
      const { problem } = algorithm;
      const awake = report.state !== 'asleep' && report.state !== 'away';
      const unseen = latest === published ? undefined : latest;
      latest = {
        algorithm,
        slot: report.slot,
        state: report.state,
        output: problem?.check && awake ? outputLook(problem.name, report.output) : undefined,
        beeped: report.action === 'beep' || unseen?.beeped === true,
        heard: report.heard === true || unseen?.heard === true,
      };
    });
    const timer = setInterval(() => {
      published = latest;
      setShown(latest);
    }, CALM_MS);
    return () => {
      unsubscribe();
      clearInterval(timer);
    };
  }, [node]);
  return shown;
}
