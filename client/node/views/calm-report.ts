import { useEffect, useState } from 'preact/hooks';
import type { NodeState } from '../../../shared/model/state.ts';
import { CALM_MS } from '../../look/states.tsx';
import type { SessionView } from '../session-view.ts';

/** The slots since the screen last changed, as one. */
export interface CalmReport {
  algorithm: string;
  slot: number;
  state: NodeState;
  beeped: boolean;
  heard: boolean;
}

/** Follows the node's reports at a pace that cannot flash, without dropping a beep. */
export function useCalmReport(session: SessionView): CalmReport | undefined {
  const [shown, setShown] = useState<CalmReport>();
  useEffect(() => {
    let latest: CalmReport | undefined;
    let published: CalmReport | undefined;
    const unsubscribe = session.activity.subscribe((activity) => {
      if (!('report' in activity && activity.report)) {
        latest = undefined;
        return;
      }
      const { algorithm, report } = activity;
      const unseen = latest === published ? undefined : latest;
      latest = {
        algorithm,
        slot: report.slot,
        state: report.state,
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
  }, [session]);
  return shown;
}
