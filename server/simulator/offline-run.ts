import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { MemberCrashes } from '../../shared/beeping/model/member-crashes.ts';
import type { NodePlan } from '../../shared/beeping/model/plan.ts';
import type { RunGraph, RunRecord } from '../../shared/beeping/records/recording.ts';
import type { Report } from '../../shared/beeping/records/report.ts';
import type { MarginsDb } from '../../shared/beeping/referee/error-causes.ts';
import { Scorer } from '../../shared/beeping/referee/scorer.ts';
import { Participant, type SlotResult } from '../../shared/phone/slots/participant.ts';

/** Decides what one node does. */
export interface Player {
  beeps(slot: number): boolean;
  finish(result: SlotResult): void;
}

interface OfflineSetting {
  algorithm: Algorithm;
  names: readonly string[];
  plans: readonly NodePlan[];
  crashes: MemberCrashes;
  graph: RunGraph;
  marginsDb?: MarginsDb;
}

/** A run without a server. Its nodes run a phone's code, and it writes the records of a live run. */
export class OfflineRun {
  readonly players: Player[];
  /** Nodes may keep their own pace, so each has a queue. It holds nothing of a slot while it is away. */
  readonly #reports: (Report | undefined)[][];
  readonly #scorer: Scorer;
  readonly #write: (record: RunRecord) => void;

  constructor(setting: OfflineSetting, write: (record: RunRecord) => void) {
    const { algorithm, names, plans, crashes, graph, marginsDb } = setting;
    this.#write = write;
    this.#reports = plans.map(() => []);
    const participants: Participant[] = [];
    const crashed = new Set<number>();
    const states = () =>
      participants.map(
        ({ lastReport }, node) => (!crashed.has(node) && lastReport?.state) || 'away',
      );
    const neighboursOf = (node: number) => this.#scorer.neighboursOf(node);
    this.players = plans.map((plan, node) => {
      const queue = this.#reports[node]!;
      const assignment = { name: names[node]!, life: 0, plan, unreportedSlot: 0, wake: false };
      const participant = new Participant('', assignment, algorithm, ({ reports }) =>
        queue.push(...reports),
      );
      participants.push(participant);
      write({
        type: 'node',
        seat: node,
        life: 0,
        name: names[node]!,
        emblem: '',
        bot: true,
        device: {},
        plan,
      });
      let present = false;
      return {
        beeps(slot) {
          for (const member of crashes.dueAt(slot, states, neighboursOf)) crashed.add(member);
          present = slot >= plan.firstSlot && !crashed.has(node);
          return present && participant.beeps();
        },
        finish: (result) => (present ? participant.finish(result) : queue.push(undefined)),
      };
    });
    this.#scorer = new Scorer(plans[0]!.grants.senderDetection, algorithm.problem);
    for (const [seat, plan] of plans.entries())
      this.#scorer.setNode({ seat, name: names[seat]!, plan });
    this.#scorer.setGraph(names.length, graph, marginsDb);
    write({ type: 'graph', slot: 0, ...graph });
  }

  /** From the slot that is about to be played. */
  setGraph(slot: number, graph: RunGraph): void {
    this.#scorer.setGraph(this.players.length, graph);
    this.#write({ type: 'graph', slot, ...graph });
  }

  /** Once every node has finished the slot. */
  closeSlot(slot: number, timeMs: number): void {
    const reports = this.#reports.map((queue) => queue.shift());
    const states = reports.map((report) => report?.state ?? 'away');
    const outputs = reports.map((report) => report?.output);
    this.#write(this.#scorer.score({ slot, timeMs, states, outputs, reports }));
  }
}
