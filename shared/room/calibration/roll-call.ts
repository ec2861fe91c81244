import { planRollCall, type RollCallReport } from '../../calibration/measuring/roll-call.ts';
import { waitUntil } from '../../clock/clock.ts';
import { later } from '../../clock/time.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { Lobby } from '../nodes/lobby.ts';
import type { RoomNode } from '../nodes/room-node.ts';

const NOTICE_MS = 900;
const ANSWER_WITHIN_MS = 5000;
/** Once so many have reported on the turns so far, the map is drawn without waiting for the rest. */
const INTERIM_SHARE = 0.9;

type Reports = (RollCallReport | undefined)[];

/** Has the nodes call in turn, and gives each one's report if it came. */
export async function callRoll(
  lobby: Lobby,
  nodes: readonly RoomNode[],
  seed: number,
  onProgress: (reports: Reports) => void,
): Promise<Reports> {
  const startMs = later(lobby.clock.nowMs(), NOTICE_MS);
  // Unlike a count, this cannot match an answer that a node kept from an earlier server.
  const id = Math.round(startMs);
  const plan = planRollCall({ ...lobby.sound, nodeCount: nodes.length, startMs, seed });
  const epochs = nodes.map(({ epoch }) => epoch);

  const reports = new Map<RoomNode, RollCallReport>();
  const interim = new Map<RoomNode, RollCallReport>();
  let shownTurns = 0;
  const collect = (node: RoomNode, answer: NodeMessage<'rollCall'>) => {
    if (answer.id !== id) return;
    if (answer.turns === undefined) return void reports.set(node, answer.report);
    if (answer.turns <= shownTurns) return;
    interim.set(node, answer.report);
    if (interim.size < INTERIM_SHARE * nodes.length) return;
    onProgress(nodes.map((one) => interim.get(one)));
    shownTurns = answer.turns;
    interim.clear();
  };
  // A node that is only out of touch plays on by sound, and answers when it is back.
  const awaited = (node: RoomNode, index: number) =>
    !reports.has(node) && lobby.has(node) && node.selfTest && node.epoch === epochs[index];
  lobby.on('rollCall', collect);
  for (const [index, node] of nodes.entries()) node.link?.send('rollCall', { id, plan, index });
  await waitUntil(
    lobby.clock,
    () => !nodes.some(awaited),
    plan.endMs + ANSWER_WITHIN_MS - lobby.clock.nowMs(),
  );
  lobby.off('rollCall', collect);
  return nodes.map((node) => reports.get(node));
}
