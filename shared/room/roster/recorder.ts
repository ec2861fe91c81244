import { EventEmitter } from 'eventemitter3';
import type { RecordOf, RunRecord } from '../../beeping/records/recording.ts';
import type { Report } from '../../beeping/records/report.ts';
import type { MarginsDb } from '../../beeping/referee/error-causes.ts';
import type { Scorer, SlotEvidence } from '../../beeping/referee/scorer.ts';
import type { Clock } from '../../clock/clock.ts';
import { BACK_WITHIN_MS } from '../../limits.ts';
import type { Known, RosterEntry } from './roster-entry.ts';

const AWAY: Known = { state: 'away' };

interface RecorderEvents {
  /** For the recording. Each slot comes once, with every report that could be had. */
  record: [RunRecord];
  /** For the dashboard, at once. The latest slot comes again if reports have changed its verdict. */
  news: [RunRecord];
  /** The problem's check has failed. */
  fault: [message: string];
}

/** A slot that has ended. */
interface EndedSlot {
  type: 'ended';
  slot: number;
  /** Since the start of the run. */
  timeMs: number;
  endedAtMs: number;
  nodeCount: number;
}

/** Any other record, with what the scorer needs beside a graph. */
interface Change {
  type: 'change';
  record: RecordOf<'node' | 'graph' | 'action' | 'watching'>;
  nodeCount: number;
  marginsDb?: MarginsDb;
}

/**
 * Turns reports into records. Over sound a node that is out of touch plays on, so a slot enters the
 * recording only once that node's report has come. Until then the dashboard gets a first verdict,
 * in which the node keeps its last state.
 */
export class Recorder extends EventEmitter<RecorderEvents> {
  /** The first slot that has not ended. */
  openSlot = 0;
  /** The first slot that is not in the recording. */
  recordedSlots = 0;
  readonly #clock: Clock;
  readonly #entries: readonly RosterEntry[];
  readonly #scorer: Scorer;
  readonly #bySound: boolean;
  /** What the dashboard has seen, and the recording still lacks. It starts with a slot. */
  readonly #backlog: (EndedSlot | Change)[] = [];
  /** Changes that hold from a slot to come. */
  #ahead: { fromSlot: number; record: Change['record']; marginsDb?: MarginsDb }[] = [];
  #nodeCount = 0;

  constructor(clock: Clock, entries: readonly RosterEntry[], scorer: Scorer, bySound: boolean) {
    super();
    this.#clock = clock;
    this.#entries = entries;
    this.#scorer = scorer;
    this.#bySound = bySound;
  }

  /** Adds a record, just before the slot from which it holds. */
  add(record: Change['record'], fromSlot = this.openSlot, marginsDb?: MarginsDb): void {
    this.#ahead.push({ fromSlot, record, marginsDb });
    this.#releaseChanges();
  }

  accept(entry: RosterEntry, reports: readonly Report[]): void {
    const late = entry.accept(reports, this.recordedSlots, this.openSlot);
    if (late.length === 0) return;
    const record = { type: 'late', seat: entry.index, reports: late } as const;
    this.emit('news', record);
    this.emit('record', record);
  }

  endSlot(timeMs: number): void {
    const slot = this.openSlot++;
    const endedAtMs = this.#clock.nowMs();
    for (const entry of this.#entries) entry.slotEnded(slot, endedAtMs);
    this.#backlog.push({ type: 'ended', slot, timeMs, endedAtMs, nodeCount: this.#nodeCount });
    this.catchUp();
    if (this.recordedSlots <= slot) this.#showFirstVerdict();
    this.#releaseChanges();
  }

  /** Records the slots that need wait no longer. As the run ends, none can wait. */
  catchUp({ ending = false } = {}): void {
    for (let next = this.#backlog[0]; next; next = this.#backlog[0]) {
      if (next.type === 'ended' && !ending && this.#awaitsReports(next)) return;
      this.#backlog.shift();
      if (next.type === 'ended') this.#recordSlot(next);
      else {
        applyChange(this.#scorer, next);
        this.emit('record', next.record);
      }
    }
  }

  #releaseChanges(): void {
    const due = this.#ahead.filter(({ fromSlot }) => fromSlot <= this.openSlot);
    if (due.length === 0) return;
    this.#ahead = this.#ahead.filter(({ fromSlot }) => fromSlot > this.openSlot);
    for (const { record, marginsDb } of due) {
      if (record.type === 'node') this.#nodeCount = Math.max(this.#nodeCount, record.seat + 1);
      this.#backlog.push({ type: 'change', record, nodeCount: this.#nodeCount, marginsDb });
      this.emit('news', record);
    }
    this.catchUp();
  }

  #awaitsReports({ slot, endedAtMs }: EndedSlot): boolean {
    const nowMs = this.#clock.nowMs();
    if (!this.#bySound || nowMs - endedAtMs >= BACK_WITHIN_MS) return false;
    return this.#entries.some((entry) => entry.lacks(slot) && entry.mayCatchUp(nowMs));
  }

  #recordSlot(ended: EndedSlot): void {
    const record = this.#score(this.#scorer, ended);
    this.recordedSlots++;
    for (const entry of this.#entries) entry.slotRecorded(ended.slot);
    if (!record) return;
    if (this.recordedSlots === this.openSlot) this.emit('news', record);
    this.emit('record', record);
  }

  /** Scores the whole backlog on a copy of the scorer, with the reports that have come by now. */
  #showFirstVerdict(): void {
    const scorer = this.#scorer.copy();
    let latest: RecordOf<'slot'> | undefined;
    for (const item of [...this.#backlog]) {
      if (item.type === 'ended') latest = this.#score(scorer, item);
      else applyChange(scorer, item);
    }
    if (latest) this.emit('news', latest);
  }

  #score(scorer: Scorer, ended: EndedSlot): RecordOf<'slot'> | undefined {
    try {
      return scorer.score(this.#evidenceOf(ended, scorer));
    } catch (error) {
      this.emit('fault', (error as Error).message);
      return undefined;
    }
  }

  #evidenceOf({ slot, timeMs, nodeCount }: EndedSlot, scorer: Scorer): SlotEvidence {
    const entries = this.#entries.slice(0, nodeCount);
    const reports = entries.map((entry) => entry.reportOf(slot));
    const known = entries.map((entry, index): Known => {
      const report = reports[index];
      if (report) return report;
      if (!this.#keepsLastState(entry, slot)) return AWAY;
      // A neighbour can only have taken a member's place if that member has fallen silent.
      const isMember = (other: number) => reports[other]?.state === 'mis';
      const replaced = entry.lastKnown.state === 'mis' && scorer.neighboursOf(index).some(isMember);
      return this.#bySound && replaced ? AWAY : entry.lastKnown;
    });
    // The server may have carried a beep just before its node fell away, and no report then shows it.
    const inDoubt = (entry: RosterEntry, index: number) =>
      this.#bySound
        ? entry.lacks(slot) || entry.unconfirmed.covers(slot)
        : (entry.carriedSlot === slot) !== (reports[index]?.action === 'beep');
    return {
      slot,
      timeMs,
      reports,
      states: known.map(({ state }) => state),
      outputs: known.map(({ output }) => output),
      halfDuplex: entries.filter(({ plan }) => plan?.halfDuplex).map(({ index }) => index),
      outOfTouch: entries.filter(inDoubt).map(({ index }) => index),
    };
  }

  /** On the simulated medium the server carries the beeps, so a node that is out of touch is silent. */
  #keepsLastState(entry: RosterEntry, slot: number): boolean {
    if (!this.#bySound) return entry.owes(slot);
    return entry.lacks(slot) && entry.mayCatchUp(this.#clock.nowMs());
  }
}

function applyChange(scorer: Scorer, { record, nodeCount, marginsDb }: Change): void {
  if (record.type === 'node') scorer.setNode(record);
  if (record.type === 'graph') scorer.setGraph(nodeCount, record, marginsDb);
}
