import type { Output, Problem } from '../model/problem.ts';
import type { NodeState } from '../model/state.ts';
import type { RecordOf, RunGraph, Verdict } from '../records/recording.ts';
import type { Report } from '../records/report.ts';
import { NO_CHANNEL_USE } from '../records/run-view.ts';
import { toColumns } from '../records/slot-columns.ts';
import { causeOf, type MarginsDb } from './error-causes.ts';
import { linked, type Neighbourhoods } from './neighbourhoods.ts';
import { Referee } from './referee.ts';

export interface SlotEvidence {
  slot: number;
  /** When the slot ended, since the start of the run. */
  timeMs: number;
  /** For each index. Where a report is missing, the last known state. */
  states: readonly NodeState[];
  outputs?: readonly (Output | undefined)[];
  reports: readonly (Report | undefined)[];
  /** The nodes that may have sounded, or listened for other neighbours, whatever is known of them. */
  outOfTouch?: readonly number[];
  /** The nodes that do not listen while they beep, even with sender detection. */
  halfDuplex?: readonly number[];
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
    const hasUnsureLinks = links.length < graph.links.length;
    const firm = hasUnsureLinks ? linked(nodeCount, { clique: false, links }) : undefined;
    this.#setNeighbours(linked(nodeCount, graph), firm, marginsDb);
  }

  setNode({ seat, name, plan }: Pick<RecordOf<'node'>, 'seat' | 'name' | 'plan'>): void {
    this.#referee.setNode(seat, name, plan.input);
    this.#firmReferee?.setNode(seat, name, plan.input);
  }

  /** A scorer that goes on from here, and leaves this one as it is. */
  copy(): Scorer {
    const copy = new Scorer(this.#senderDetection, this.#referee.problem);
    tellOfNodes(copy.#referee, this.#referee);
    copy.#setNeighbours(this.#referee.neighbours, this.#firmReferee?.neighbours, this.#marginsDb);
    Object.assign(copy.#channel, this.#channel);
    copy.#referee.stableAtSlot = this.#referee.stableAtSlot;
    copy.#stableAfterS = this.#stableAfterS;
    return copy;
  }

  #setNeighbours(all: Neighbourhoods, firm?: Neighbourhoods, marginsDb?: MarginsDb): void {
    this.#marginsDb = marginsDb;
    this.#referee.setGraph(all);
    this.#firmReferee = firm && new Referee(this.#referee.problem);
    if (!this.#firmReferee) return;
    this.#firmReferee.setGraph(firm!);
    tellOfNodes(this.#firmReferee, this.#referee);
  }

  neighboursOf(node: number): Int32Array {
    return this.#referee.neighbours.of(node);
  }

  score(evidence: SlotEvidence): RecordOf<'slot'> {
    const { slot, timeMs, states, reports, outOfTouch = [] } = evidence;
    const verdict = this.#verdict(evidence);
    const { problem, outputs } = this.#referee;
    return {
      type: 'slot',
      slot,
      timeMs: Math.round(timeMs),
      ...toColumns(states, reports),
      ...(problem.check && { outputs: [...outputs] }),
      ...(outOfTouch.length > 0 && { outOfTouch: [...outOfTouch] }),
      errors: this.#scoreChannel(evidence),
      verdict,
      channel: { ...this.#channel },
    };
  }

  #verdict({
    slot,
    timeMs,
    states,
    outputs = [],
    reports,
    outOfTouch = [],
  }: SlotEvidence): Verdict {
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
      complete: states.every(
        (state, index) => reports[index] || (state === 'away' && !outOfTouch.includes(index)),
      ),
      doubtful: this.#firmReferee !== undefined && this.#firmReferee.valid !== referee.valid,
      conflicts: oneForEachMember(referee.conflicts()),
      uncovered: referee.uncovered(),
    };
  }

  #scoreChannel({ states, reports, outOfTouch = [], halfDuplex = [] }: SlotEvidence): string {
    const nearBeep = new Uint8Array(states.length);
    const nearUnknown = new Uint8Array(states.length);
    const markAround = (index: number, marks: Uint8Array) => {
      for (const neighbour of this.neighboursOf(index)) marks[neighbour] = 1;
    };
    const trusted = reports.map((report, index) =>
      outOfTouch.includes(index) ? undefined : report,
    );
    for (const [index, report] of trusted.entries()) {
      const mayHaveBeeped = states[index] !== 'away' || outOfTouch.includes(index);
      if (report?.action === 'beep') markAround(index, nearBeep);
      else if (!report && mayHaveBeeped) markAround(index, nearUnknown);
    }
    const marks = trusted.map((report, index) => {
      if (report?.action === 'beep' && halfDuplex.includes(index)) return '-';
      return this.#mark(report, nearBeep[index] === 1, nearUnknown[index] === 1);
    });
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

function tellOfNodes(referee: Referee, { nodes }: Referee): void {
  for (const [node, name] of nodes.names.entries()) referee.setNode(node, name, nodes.inputs[node]);
}

function oneForEachMember(conflicts: [number, number][]): [number, number][] {
  const named = new Set<number>();
  const kept: [number, number][] = [];
  for (const [a, b] of conflicts) {
    if (named.has(a) && named.has(b)) continue;
    named.add(a).add(b);
    kept.push([a, b]);
  }
  return kept;
}
