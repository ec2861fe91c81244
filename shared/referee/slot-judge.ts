import { linkedGraph } from '../graph/graph.ts';
import type { NodeState } from '../node/state.ts';
import type { Link, RecordOf, Verdict } from '../protocol/recording.ts';
import type { Report } from '../protocol/report.ts';
import { NO_CHANNEL_USE } from '../protocol/run-view.ts';
import { toColumns } from '../protocol/slot-columns.ts';
import { causeOf, type MarginsDb } from './error-causes.ts';
import { cliqueOf, neighbourhoodsOf } from './neighbourhoods.ts';
import { Referee } from './referee.ts';

export interface SlotEvidence {
  slot: number;
  /** When the slot ended, since the start of the run. */
  timeMs: number;
  /** For each seat. Where a report is missing, the last known state. */
  states: readonly NodeState[];
  reports: readonly (Report | undefined)[];
}

/** Turns the reports of a live run into slot records: a verdict, and each node's channel errors. */
export class SlotJudge {
  readonly #senderDetection: boolean;
  readonly #channel = { ...NO_CHANNEL_USE };
  #neighbours = cliqueOf(0);
  #referee = new Referee(this.#neighbours);
  /** Judges without the marginal and one-way links, if there are any. */
  #sceptic?: Referee;
  #marginsDb?: MarginsDb;
  #stable?: { slot: number; afterS: number };

  constructor(senderDetection: boolean) {
    this.#senderDetection = senderDetection;
  }

  /** With `marginsDb`, errors are also counted by cause. */
  setGraph(
    names: readonly string[],
    links: readonly Link[] | 'clique',
    marginsDb?: MarginsDb,
  ): void {
    this.#marginsDb = marginsDb;
    const listed = links === 'clique' ? [] : links;
    const firm = listed.filter(({ marginal, oneWay }) => !marginal && !oneWay);
    this.#neighbours =
      links === 'clique' ? cliqueOf(names.length) : neighbourhoodsOf(linkedGraph(names, links));
    this.#referee = new Referee(this.#neighbours);
    this.#sceptic = firm.length < listed.length ? new Referee(linkedGraph(names, firm)) : undefined;
  }

  neighboursOf(seat: number): Int32Array {
    return this.#neighbours.of(seat);
  }

  judge(evidence: SlotEvidence): RecordOf<'slot'> {
    const { slot, timeMs, states, reports } = evidence;
    return {
      type: 'slot',
      slot,
      timeMs: Math.round(timeMs),
      ...toColumns(states, reports),
      errors: this.#scoreChannel(evidence),
      verdict: this.#verdict(evidence),
      channel: { ...this.#channel },
    };
  }

  #verdict({ slot, timeMs, states, reports }: SlotEvidence): Verdict {
    const referee = this.#referee;
    states.forEach((state, seat) => {
      referee.setState(seat, state);
      this.#sceptic?.setState(seat, state);
    });
    // An empty set is an MIS of an empty room, but nobody wants to be told so.
    const valid = referee.valid && states.includes('mis');
    if (valid && referee.stable) this.#stable ??= { slot, afterS: Math.round(timeMs) / 1000 };
    else this.#stable = undefined;
    return {
      valid,
      stableAtSlot: this.#stable?.slot ?? null,
      stableAfterS: this.#stable?.afterS ?? null,
      complete: states.every((state, seat) => state === 'away' || reports[seat]),
      doubtful: this.#sceptic !== undefined && this.#sceptic.valid !== referee.valid,
      conflicts: oneForEachMember(referee.conflicts()),
      uncovered: referee.uncovered(),
    };
  }

  #scoreChannel({ states, reports }: SlotEvidence): string {
    const nearBeep = new Uint8Array(states.length);
    const nearUnknown = new Uint8Array(states.length);
    states.forEach((state, seat) => {
      const action = reports[seat]?.action;
      const marks =
        action === 'beep' ? nearBeep : !action && state !== 'away' ? nearUnknown : undefined;
      if (marks) for (const neighbour of this.#neighbours.of(seat)) marks[neighbour] = 1;
    });
    const marks = states.map((_, seat) =>
      this.#score(reports[seat], nearBeep[seat] === 1, nearUnknown[seat] === 1),
    );
    if (this.#marginsDb) this.#countCauses(marks, reports, this.#marginsDb);
    return marks.join('');
  }

  #countCauses(marks: string[], reports: SlotEvidence['reports'], marginsDb: MarginsDb): void {
    const senders = [...reports.keys()].filter((seat) => reports[seat]?.action === 'beep');
    const causes = { marginalLink: 0, farSenders: 0, plain: 0, ...this.#channel.causes };
    for (const [seat, mark] of marks.entries()) {
      if (mark === 'm') causes[causeOf('missed', seat, senders, marginsDb)]++;
      if (mark === 'f') causes[causeOf('false-alarm', seat, senders, marginsDb)]++;
    }
    this.#channel.causes = causes;
  }

  #score(report: Report | undefined, nearBeep: boolean, nearUnknown: boolean): string {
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
