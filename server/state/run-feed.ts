import type { RecordOf, RunRecord } from '../../shared/beeping/records/recording.ts';
import { addSlot, RunDigest, type RunPhase } from '../../shared/beeping/records/run-view.ts';
import type { RunEvent } from '../../shared/beeping/records/story.ts';

/** More than the dashboard's raster shows. */
const RECENT_SLOTS = 600;

/** What a dashboard that opens now must be told of a room's latest run. */
export class RunFeed {
  phase?: RunPhase;
  #digest = new RunDigest();
  #recent: RecordOf<'slot'>[] = [];

  /** Empty while the run is being prepared. */
  get records(): RunRecord[] {
    const { header, nodes, graph, watching, end } = this.#digest;
    if (header?.id !== this.phase?.id) return [];
    return [header, ...nodes, graph, watching, ...this.#recent, end].filter((record) => !!record);
  }

  get events(): RunEvent[] {
    return this.#digest.story.events;
  }

  add(record: RunRecord): void {
    if (record.type === 'header') {
      this.#digest = new RunDigest();
      this.#recent = [];
    }
    if (record.type === 'slot') addSlot(this.#recent, record, RECENT_SLOTS);
    this.#digest.add(record);
  }
}
