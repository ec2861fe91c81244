import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import type { HostAction } from '../../shared/beeping/records/run-settings.ts';
import type { RunPhase } from '../../shared/beeping/records/run-view.ts';
import type { SensingRequest } from '../../shared/protocol/study-request.ts';
import { Refusal } from '../../shared/refusal.ts';
import type { Room } from '../../shared/room/room.ts';
import { type RunOrder, requestFor } from '../../shared/room/runs/scenarios.ts';

/**
 * What a host can ask of a room. Each takes and gives plain data, so the room may be on another thread.
 * Only the latest run and the latest study are in a room. For another id, the answer is undefined.
 */
export function deskOf(room: Room) {
  const { lobby, runs, studies } = room;
  const runOf = (id: string) => (runs.latest?.phase.id === id ? runs.latest : undefined);
  const studyOf = (id: string) => (studies.latest?.id === id ? studies.latest : undefined);
  return {
    facts: () => room.facts(),
    configure: room.configure.bind(room),
    callRoll: () => room.callRoll(),
    turnMap: room.turnMap.bind(room),
    moveNode: room.moveNode.bind(room),
    removeNode: (name: string) => room.removeNode(name),
    clearCrowd: () => room.entrance.clearCrowd(),
    setBotCount: (count: number) => lobby.setBotCount(count),

    audience: () => room.audienceOn(lobby.soundDevices.length > 0 ? 'acoustic' : 'simulated'),
    startRun(order: RunOrder) {
      const request = requestFor(order, room.audienceOn(order.medium ?? 'acoustic'));
      // With a shorter reach there would be several.
      if (request.scenario === 'leader' && request.medium === 'acoustic')
        room.configure({ reach: 1 });
      return room.startRun(request).phase;
    },
    latestRun: () => runs.latest?.listing,
    runView: (id: string) => runOf(id)?.view,
    stopRun: (id: string) => runOf(id)?.stop(),
    forgetRun(id: string) {
      if (runOf(id)?.over === false) throw new Refusal(409, 'That run is on. Stop it first.');
      if (runOf(id)) runs.latest = undefined;
    },
    act(id: string, action: HostAction) {
      runOf(id)?.act(action);
      return runOf(id)?.phase;
    },

    startStudy: (request: SensingRequest) => room.startStudy(request).view,
    latestStudy: () => studies.latest?.view,
    studyView: (id: string) => studyOf(id)?.view,
    sensing: (id: string) => studyOf(id)?.sensing,
    stopStudy: (id: string) => studyOf(id)?.end('stopped'),
    forgetStudy(id: string) {
      if (!studyOf(id)) return;
      studies.requireIdle('Deleting it');
      studies.latest = undefined;
      lobby.emit('change');
    },
  };
}

export type Desk = ReturnType<typeof deskOf>;

/** What a room tells its host. */
export interface Tidings {
  change(): void;
  news(record: RunRecord): void;
  phase(phase: RunPhase): void;
}

export function follow({ lobby, runs }: Room, { change, news, phase }: Tidings): void {
  lobby.on('change', change);
  runs.on('news', news).on('phase', phase);
}
