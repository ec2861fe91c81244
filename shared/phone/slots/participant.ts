import type { Algorithm } from '../../beeping/model/algorithm.ts';
import type { NodePlan } from '../../beeping/model/plan.ts';
import { SlotLoop } from '../../beeping/model/slot-loop.ts';
import type { Report } from '../../beeping/records/report.ts';
import type { ServerTimeMs } from '../../clock/time.ts';
import { startsAt, type Timetable } from '../../clock/timetable.ts';
import { LIMITS } from '../../limits.ts';
import { lastOf } from '../../lists.ts';
import { tenths } from '../../numbers.ts';
import type { Assignment, NodeMessage, SimulatedSlot } from '../../protocol/node-events.ts';

/** What a medium found in one slot. */
export type SlotResult = Pick<Report, 'heard' | 'levelDb' | 'noiseDb' | 'timingErrorMs'> & {
  /** False if a beep did not go out. */
  sent: boolean;
  turnAroundMs?: number;
};

/** Reports kept for sending again: far more than a node makes before it gives up on the server. */
const KEPT_REPORTS = 2000;

/** JSON has no infinities, so they are left out. */
const reportable = (value = Number.NaN) => (Number.isFinite(value) ? tenths(value) : undefined);

/** One life of one node in a live run, on either medium: steps its slot loop and reports. */
export class Participant {
  readonly runId: string;
  readonly life: number;
  /** The slot under way. */
  slot: number;
  #loop: SlotLoop;
  readonly #plan: NodePlan;
  readonly #newLoop: () => SlotLoop;
  /** By sound: all that the life has heard, from which it can be taken back to any slot. */
  readonly #played: { startMs: ServerTimeMs; heard: boolean | null; woken: boolean }[] = [];
  #underWay?: { startMs: ServerTimeMs };
  readonly #send: (message: NodeMessage<'reports'>) => void;
  readonly #simulated: boolean;
  #reports: Report[] = [];
  #wakeAsked = false;
  #chosen?: { beeps: boolean; woken: boolean };

  constructor(
    runId: string,
    assignment: Assignment,
    algorithm: Algorithm,
    send: (message: NodeMessage<'reports'>) => void,
  ) {
    this.runId = runId;
    this.life = assignment.life;
    this.slot = assignment.plan.firstSlot;
    this.#plan = assignment.plan;
    this.#newLoop = () => new SlotLoop(assignment.plan, algorithm, assignment.name);
    this.#loop = this.#newLoop();
    this.#send = send;
    this.#simulated = !assignment.acoustic;
  }

  get lastReport(): Report | undefined {
    return lastOf(this.#reports);
  }

  /**
   * Takes in the server's latest brief, and sends whatever the server says that it lacks. True if the
   * node had run ahead, and has gone back.
   */
  follow(assignment: Assignment): boolean {
    const wentBack =
      assignment.acoustic !== undefined &&
      this.#goBack(assignment.acoustic.timetable, assignment.unreportedSlot);
    this.#wakeAsked = assignment.wake;
    const owed = this.#reports.filter(({ slot }) => slot >= assignment.unreportedSlot);
    do this.#deliver(owed.splice(0, LIMITS.reportsPerMessage));
    while (owed.length > 0);
    return wentBack;
  }

  /** Begins a slot by sound, and gives the way to finish it, unless the node goes back meanwhile. */
  begin(startMs: ServerTimeMs): (result: SlotResult) => void {
    const underWay = { startMs };
    this.#underWay = underWay;
    return (result) => {
      if (this.#underWay !== underWay) return;
      this.#underWay = undefined;
      this.#played.push({ startMs, heard: result.heard, woken: this.#chosen?.woken === true });
      this.finish(result);
    };
  }

  /** Whether the node beeps in the slot under way. The algorithm is asked only once. */
  beeps(): boolean {
    if (!this.#chosen) {
      const woken = this.#wakeAsked && this.#loop.state === 'asleep';
      if (woken) this.#loop.wake();
      this.#chosen = { woken, beeps: this.#loop.beeps(this.slot) };
    }
    return this.#chosen.beeps;
  }

  finish(result: SlotResult): void {
    const { sent, levelDb, noiseDb, timingErrorMs, turnAroundMs } = result;
    const action = !this.beeps() ? 'listen' : sent ? 'beep' : 'skipped';
    // A node that has crashed is no listener, and must not count in the channel's error rates.
    const heard = this.#loop.state === 'away' ? null : result.heard;
    const isActive =
      this.#loop.activeSlotsBefore(this.slot + 1) > this.#loop.activeSlotsBefore(this.slot);
    const { step } = this.#loop;
    this.#loop.finish(heard);
    const report: Report = {
      slot: this.slot++,
      action,
      heard,
      state: this.#loop.state,
      output: this.#loop.output ?? undefined,
      step,
      idle: (action === 'listen' && !isActive) || undefined,
      woken: this.#chosen?.woken || undefined,
      levelDb: reportable(levelDb),
      noiseDb: reportable(noiseDb),
      timingErrorMs: reportable(timingErrorMs),
    };
    this.#chosen = undefined;
    if (this.#reports.push(report) > KEPT_REPORTS) this.#reports.shift();
    this.#deliver([report], turnAroundMs);
  }

  /** Finishes a slot of the simulated medium, and any before it that a dropped connection hid. */
  finishSimulated({ slot, heard, carried }: SimulatedSlot): void {
    while (this.slot < slot) this.finish({ heard: null, sent: false });
    if (this.slot === slot) this.finish({ heard, sent: carried });
  }

  /** A node that was offline through a pause has played slots that the timetable has since moved. */
  #goBack(timetable: Timetable, unreportedSlot: number): boolean {
    const { firstSlot } = this.#plan;
    const begun = (slot: number) => this.#played[slot - firstSlot] ?? this.#underWay;
    let slot = unreportedSlot;
    while (slot <= this.slot && startsAt(timetable, slot, begun(slot)?.startMs)) slot++;
    if (slot > this.slot || !begun(slot)) return false;
    this.#played.length = slot - firstSlot;
    this.#reports = this.#reports.filter((report) => report.slot < slot);
    this.#loop = this.#newLoop();
    for (const [at, { heard, woken }] of this.#played.entries()) {
      if (woken) this.#loop.wake();
      this.#loop.beeps(firstSlot + at);
      this.#loop.finish(heard);
    }
    this.slot = slot;
    this.#underWay = this.#chosen = undefined;
    return true;
  }

  #deliver(reports: Report[], turnAroundMs?: number): void {
    const next = this.#simulated ? { slot: this.slot, beeps: this.beeps() } : undefined;
    const startMs = this.#played[(lastOf(reports)?.slot ?? -1) - this.#plan.firstSlot]?.startMs;
    this.#send({ runId: this.runId, life: this.life, reports, startMs, next, turnAroundMs });
  }
}
