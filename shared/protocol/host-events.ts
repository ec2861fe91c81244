import type { RunRecord } from '../beeping/records/recording.ts';
import type { RunPhase } from '../beeping/records/run-view.ts';
import type { RunEvent } from '../beeping/records/story.ts';
import type { RoomView } from './room-view.ts';

/** What the server tells a dashboard. Commands go the other way over HTTP. */
export interface HostEvents {
  /** The build of the pages that this server holds. A page from another one reloads itself. */
  build(build: string): void;
  room(room: RoomView): void;
  run(phase: RunPhase): void;
  /** The run's records as they happen. On connecting: its nodes, graph and latest slots. */
  records(records: RunRecord[]): void;
  /** The run's story so far, whenever that changes. It reaches further back than the slots do. */
  events(events: RunEvent[]): void;
}
