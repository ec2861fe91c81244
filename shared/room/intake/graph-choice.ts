import type { RunSetting } from '../../beeping/model/planning.ts';
import { grantsOf } from '../../beeping/model/rules.ts';
import { changesGraph } from '../../beeping/model/schedule.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import type { Roster } from '../roster/roster.ts';
import { nearestCountOf } from '../survey/links/neighbours.ts';

/** The graph has so many nodes whoever is in the room, as `ring:12` has and `ring` has not. */
export function hasOwnSize(choice: RunRequest['graph']): boolean {
  return typeof choice === 'object' || (choice?.includes(':') === true && !nearestCountOf(choice));
}

/** The links follow from where the nodes sit, and so change as they come, go and move. */
function followsSeats(request: RunRequest): boolean {
  return nearestCountOf(request.graph) !== undefined && !changesGraph(request);
}

/** An algorithm that takes no latecomers could not bear new links either. */
export function relinks(request: RunRequest, roster: Roster): boolean {
  return followsSeats(request) && roster.takesLatecomerAt(0);
}

/** The graph has room for nodes that were not there at the start. */
export function takesStrangers(request: RunRequest): boolean {
  return request.graph === undefined || followsSeats(request);
}

/** Only lanes give a chosen graph, and only on lanes can a node hear others while it beeps. */
export function isOnLanes(
  { medium, graph }: RunRequest,
  { rules, algorithm }: RunSetting,
): boolean {
  return (
    medium === 'acoustic' && (graph !== undefined || grantsOf(rules, algorithm).senderDetection)
  );
}
