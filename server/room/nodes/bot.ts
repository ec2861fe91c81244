import { findAlgorithm } from '../../../shared/algorithms/registry.ts';
import { Participant } from '../../../shared/node/participant.ts';
import type { NodeMessage, RunBrief, ServerToNode } from '../../../shared/protocol/node-events.ts';
import type { NodeLink } from './room-node.ts';

/** A node inside the server, for the simulated medium. It runs the code that a phone runs. */
export function botLink(report: (message: NodeMessage<'reports'>) => void): NodeLink {
  let participant: Participant | undefined;
  const handlers: Partial<ServerToNode> = {
    run(brief: RunBrief | null) {
      if (!brief?.part) participant = undefined;
      else {
        if (participant?.runId !== brief.id || participant.life !== brief.part.life) {
          participant = new Participant(
            brief.id,
            brief.part,
            findAlgorithm(brief.algorithm),
            report,
          );
        }
        participant.follow(brief.part);
      }
    },
    slot: (outcome) => participant?.finishSimulated(outcome),
  };
  return {
    transport: 'bot',
    send(event, ...message) {
      const handler = handlers[event] as ((...args: typeof message) => void) | undefined;
      handler?.(...message);
    },
    close() {},
  };
}
