import type { Algorithm } from '../../beeping/model/algorithm.ts';
import { Participant } from '../../phone/slots/participant.ts';
import type { NodeMessage, RunBrief, ServerToNode } from '../../protocol/node-events.ts';
import type { Link } from './device.ts';

interface Outbox {
  report(message: NodeMessage<'reports'>): void;
  fail(fault: NodeMessage<'algorithmFault'>): void;
}

/** For a node in the room's own process, which has nothing to fetch. */
export function algorithmOf({ algorithm, hash }: RunBrief, all: readonly Algorithm[]): Algorithm {
  return all.find(({ name, source }) => name === algorithm && source?.hash === hash)!;
}

/** A node inside the server, for the simulated medium. It runs the code that a phone runs. */
export function botLink(algorithms: readonly Algorithm[], { report, fail }: Outbox): Link {
  let participant: Participant | undefined;
  const handlers: Partial<ServerToNode> = {
    run(brief) {
      if (!brief?.part) {
        participant = undefined;
        return;
      }
      if (participant?.runId !== brief.id || participant.life !== brief.part.life) {
        participant = new Participant(brief.id, brief.part, algorithmOf(brief, algorithms), report);
      }
      participant.follow(brief.part);
    },
    slot: (outcome) => participant?.finishSimulated(outcome),
  };
  return {
    transport: 'bot',
    send(event, ...message) {
      const handler = handlers[event] as ((...args: typeof message) => void) | undefined;
      try {
        handler?.(...message);
      } catch (error) {
        fail({
          runId: participant?.runId ?? '',
          message: (error as Error).message ?? String(error),
        });
      }
    },
    close() {},
  };
}
