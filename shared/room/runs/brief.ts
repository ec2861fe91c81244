import type { Algorithm } from '../../beeping/model/algorithm.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import type { LeftOut } from '../../protocol/left-out.ts';
import type { RunBrief } from '../../protocol/node-events.ts';
import type { RoomNode } from '../devices/device.ts';
import type { Roster } from '../roster/roster.ts';
import type { Scheduler } from './scheduler.ts';

/** Until its roll call is over, a run has no roster and no scheduler. */
interface RunState {
  id: string;
  over: boolean;
  request: RunRequest;
  algorithm: Algorithm;
  roster?: Roster;
  scheduler?: Scheduler;
  leftOut?: LeftOut;
}

/** All that a node is told of a run. */
export function briefFor(node: RoomNode, run: RunState): RunBrief {
  const { id, over, request, algorithm, roster, scheduler, leftOut } = run;
  const entry = roster?.entryOf(node);
  const brief = {
    id,
    algorithm: algorithm.name,
    hash: algorithm.source?.hash,
    medium: request.medium,
    over,
    crashed: entry?.crashed,
    revision: entry?.unconfirmed.pending ? entry.unconfirmed.revision : undefined,
  };
  if (over) return brief;
  if (!roster || !entry?.plan) return { ...brief, leftOut };

  const { life, plan, unreportedSlot, wake } = entry;
  const acoustic = scheduler?.acousticAssignment?.(entry);
  const showsNeighbours =
    !node.device.bot && (request.graph ?? acoustic?.tunings[0]?.settings.lane) !== undefined;
  return {
    ...brief,
    part: { name: node.name, life, plan, unreportedSlot, wake, acoustic },
    neighbours: showsNeighbours
      ? roster
          .neighboursOf(entry.index)
          .map(({ node: { name, emblem }, index }) => ({ name, emblem, lane: index }))
      : undefined,
  };
}
