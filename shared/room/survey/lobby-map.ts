import { edgesOf } from '../../beeping/graph/graph.ts';
import type { RoomFacts } from '../../protocol/room-view.ts';
import type { Profile } from '../../sound/beep/profile.ts';
import type { Steps } from '../../steps.ts';
import type { Calibration } from './fit/calibrate.ts';
import { mapWarning } from './fit/map-quality.ts';
import { nearestGraphInSteps, withLinkTest } from './links/neighbours.ts';
import { canSettle, linksByDevice, suggestReach } from './links/reach.ts';
import { chooseSlot } from './links/slot-length.ts';

export type LobbyMap = RoomFacts['measured'];

/** What the lobby shows of a calibration. In a full hall that is too much work to do at once. */
export function* lobbyMap(
  names: readonly string[],
  calibration: Calibration,
  { profile, reach, nearest }: { profile: Profile; reach: number; nearest: number },
): Steps<LobbyMap> {
  if (names.length === 0) return undefined;
  yield;
  const { slotMs, slowest } = chooseSlot(calibration, { profile });
  const links = [];
  for (const some of linksByDevice(calibration, reach)) {
    links.push(...some.map((link) => ({ ...link, a: names[link.a]!, b: names[link.b]! })));
    yield;
  }
  const near = yield* nearestGraphInSteps(names, withLinkTest(calibration), nearest);
  const settles = yield* canSettle(calibration, reach);
  yield;
  return {
    links,
    linkCount: links.length,
    settles,
    nearLinks: edgesOf(near).map(([a, b]) => ({ a: names[a]!, b: names[b]! })),
    mapWarning: mapWarning(calibration),
    suggestedReach: yield* suggestReach(calibration),
    slotMs,
    slowest: names[slowest]!,
  };
}
