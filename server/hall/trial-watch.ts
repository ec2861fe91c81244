import type { Problem } from '../../shared/beeping/model/problem.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import { RunDigest } from '../../shared/beeping/records/run-view.ts';
import { type TrialLimits, TrialScorer } from '../../shared/beeping/referee/trial-scorer.ts';

/**
 * Follows the recording of a trial in a hall, and says when the trial is over: once it has been
 * stable for long enough after the audience's last event, or has had its time.
 */
export class TrialWatch {
  readonly digest = new RunDigest();
  scorer!: TrialScorer;
  /** Since the start of the run. */
  firstStableAfterS?: number;
  readonly #limits: TrialLimits;
  readonly #problem?: Problem;
  /** The first slot after the last event. */
  #eventsOverSlot = 0;
  /** The first slot since which nobody has been on the way in, either. */
  #calmSlot = 0;

  constructor(limits: TrialLimits, problem?: Problem) {
    this.#limits = limits;
    this.#problem = problem;
  }

  get over(): boolean {
    if (!this.scorer?.over) return false;
    const { hold, maxSlots } = this.#limits;
    const { slot, referee } = this.scorer;
    const isStable = referee.stableAtSlot !== null;
    if (!isStable) return slot >= this.#eventsOverSlot + maxSlots;
    return slot >= Math.min(this.#calmSlot, this.#eventsOverSlot + maxSlots) + hold;
  }

  /** Call it as each slot ends, which may be well before its record is written. */
  slotEnded(slot: number, hall: { eventsAhead: boolean; someoneComing: boolean }): void {
    if (hall.eventsAhead) this.#eventsOverSlot = slot + 1;
    if (hall.eventsAhead || hall.someoneComing) this.#calmSlot = slot + 1;
  }

  add(record: RunRecord): void {
    if (record.type === 'header') {
      this.scorer = new TrialScorer(this.#limits, this.#problem, {
        rules: record.rules,
        names: [],
      });
    }
    if (this.#changesWhoPlays(record)) this.scorer.noteEvent();
    this.digest.add(record);
    this.scorer.add(record);
    if (record.type === 'slot') this.firstStableAfterS ??= record.verdict.stableAfterS ?? undefined;
  }

  /** A phone enters or goes, or its links change. A stall is none of these. */
  #changesWhoPlays(record: RunRecord): boolean {
    const { slot: last, graph } = this.digest;
    if (!last) return false;
    if (record.type === 'node') return true;
    if (record.type === 'graph')
      return JSON.stringify(record.links) !== JSON.stringify(graph?.links);
    if (record.type !== 'slot') return false;
    return [...last.states].some((state, index) => state !== 'x' && record.states[index] === 'x');
  }
}
