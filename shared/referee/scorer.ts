import type { Output, Problem } from '../model/problem.ts';
import type { NodeState } from '../model/state.ts';
import type { RecordOf, RunGraph, Verdict } from '../protocol/recording.ts';
import type { Report } from '../protocol/report.ts';
import { NO_CHANNEL_USE } from '../protocol/run-view.ts';
import { toColumns } from '../protocol/slot-columns.ts';
import { causeOf, type MarginsDb } from './error-causes.ts';
import { linked } from './neighbourhoods.ts';
import { Referee } from './referee.ts';

export interface SlotEvidence {
  slot: number;
  /** When the slot ended, since the start of the run. */
  timeMs: number;
  /** For each index. Where a report is missing, the last known state. */
  states: readonly NodeState[];
  outputs?: readonly (Output | undefined)[];
  reports: readonly (Report | undefined)[];
}

/** Turns the reports of a run into slot records: a verdict, and each node's channel errors. */
export class Scorer {
  readonly #senderDetection: boolean;
  readonly #channel = { ...NO_CHANNEL_USE };
  readonly #referee: Referee;
  /** Judges without the marginal and one-way links, if there are any. */
  #firmReferee?: Referee;
  #marginsDb?: MarginsDb;
  #stableAfterS = 0;

  /** With `senderDetection`, a node that beeps is also a listener. */
  constructor(senderDetection: boolean, problem?: Problem) {
    this.#referee = new Referee(problem);
    this.#senderDetection = senderDetection;
  }

  /** With `marginsDb`, errors are also counted by cause. */
  setGraph(nodeCount: number, graph: RunGraph, marginsDb?: MarginsDb): void {
    const links = graph.links.filter(({ marginal, oneWay }) => !marginal && !oneWay);
    this.#marginsDb = marginsDb;
    this.#referee.setGraph(linked(nodeCount, graph));
    this.#firmReferee =
      links.length < graph.links.length ? new Referee(this.#referee.problem) : undefined;
    this.#firmReferee?.setGraph(linked(nodeCount, { clique: false, links }));
  }

  neighboursOf(node: number): Int32Array {
    return this.#referee.neighbours.of(node);
  }

  score(evidence: SlotEvidence): RecordOf<'slot'> {
    const { slot, timeMs, states, reports } = evidence;
    const verdict = this.#verdict(evidence);
    const { problem, outputs } = this.#referee;
    return {
      type: 'slot',
      slot,
      timeMs: Math.round(timeMs),
      ...toColumns(states, reports),
      ...(problem.check && { outputs: [...outputs] }),
      errors: this.#scoreChannel(evidence),
      verdict,
      channel: { ...this.#channel },
    };
  }

  #verdict({ slot, timeMs, states, outputs = [], reports }: SlotEvidence): Verdict {
    const referee = this.#referee;
    states.forEach((state, index) => {
      referee.setState(index, state, outputs[index]);
      this.#firmReferee?.setState(index, state, outputs[index]);
    });
    referee.closeSlot(slot);
    const { valid, stableAtSlot } = referee;
    if (stableAtSlot === slot) this.#stableAfterS = Math.round(timeMs) / 1000;
    return {
      valid,
      stableAtSlot,
      stableAfterS: stableAtSlot === null ? null : this.#stableAfterS,
      complete: states.every((state, index) => state === 'away' || reports[index]),
      doubtful: this.#firmReferee !== undefined && this.#firmReferee.valid !== referee.valid,
      conflicts: oneForEachMember(referee.conflicts()),
      uncovered: referee.uncovered(),
    };
  }

  #scoreChannel({ states, reports }: SlotEvidence): string {
    const nearBeep = new Uint8Array(states.length);
    const nearUnknown = new Uint8Array(states.length);
    states.forEach((state, index) => {
      const action = reports[index]?.action;
      const marks =
        action === 'beep' ? nearBeep : !action && state !== 'away' ? nearUnknown : undefined;
      if (marks) for (const neighbour of this.neighboursOf(index)) marks[neighbour] = 1;
    });
    const marks = states.map((_, index) =>
      this.#mark(reports[index], nearBeep[index] === 1, nearUnknown[index] === 1),
    );
    if (this.#marginsDb) this.#countCauses(marks, reports, this.#marginsDb);
    return marks.join('');
  }

  #countCauses(marks: string[], reports: SlotEvidence['reports'], marginsDb: MarginsDb): void {
    const senders = [...reports.keys()].filter((index) => reports[index]?.action === 'beep');
    const causes = { marginalLink: 0, farSenders: 0, plain: 0, ...this.#channel.causes };
    for (const [index, mark] of marks.entries()) {
      if (mark === 'm') causes[causeOf('missed', index, senders, marginsDb)]++;
      if (mark === 'f') causes[causeOf('false-alarm', index, senders, marginsDb)]++;
    }
    this.#channel.causes = causes;
  }

  #mark(report: Report | undefined, nearBeep: boolean, nearUnknown: boolean): string {
    const channel = this.#channel;
    if (report?.action === 'skipped') channel.skipped++;
    if (!report || (report.action !== 'listen' && !this.#senderDetection)) return '-';
    if (report.heard === null && report.state !== 'away') channel.deaf++;
    if (report.heard === null || (nearUnknown && !nearBeep)) return '-';
    channel.listened++;
    if (nearBeep) channel.beepsToHear++;
    if (report.heard === nearBeep) return '.';
    channel[nearBeep ? 'missed' : 'falseAlarms']++;
    return nearBeep ? 'm' : 'f';
  }
}

function oneForEachMember(conflicts: [number, number][]): [number, number][] {
  const named = new Set<number>();
  return conflicts.filter(([a, b]) => named.size < named.add(a).add(b).size);
}
