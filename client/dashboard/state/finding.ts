import type { Finding } from '../../../shared/beeping/records/inspection.ts';
import type { Playhead } from './playhead.ts';

/** Where a node stood in its code during a slot. */
export async function findingOf(playhead: Playhead, index: number, slot: number): Promise<Finding> {
  const { timeline, fetchWhole, inspect: inspectOwn } = playhead;
  const past = timeline.pastOf(index, slot) ?? (await fetchWhole?.())?.pastOf(index, slot);
  if (!past) return { none: 'no-reports' };
  if (timeline.definition.hash !== undefined) return inspectOwn?.(past) ?? { none: 'no-code' };
  const [{ inspect }, { default: builtIn }] = await Promise.all([
    import('../../../shared/beeping/records/inspection.ts'),
    import('virtual:traced-built-ins'),
  ]);
  const code = builtIn[past.plan.algorithm];
  return code ? inspect(code, past) : { none: 'no-code' };
}
