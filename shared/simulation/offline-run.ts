import type { Algorithm } from '../model/algorithm.ts';
import type { NodePlan } from '../model/plan.ts';
import { Participant, type SlotResult } from '../node/participant.ts';
import type { RunGraph, RunRecord } from '../protocol/recording.ts';
import type { Report } from '../protocol/report.ts';
import type { MarginsDb } from '../referee/error-causes.ts';
import { Scorer } from '../referee/scorer.ts';

/** Decides what one node does. */
export interface Player {
  beeps(slot: number): boolean;
  finish(result: SlotResult): void;
}

interface OfflineSetting {
  algorithm: Algorithm;
  names: readonly string[];
  plans: readonly NodePlan[];
  graph: RunGraph;
  marginsDb?: MarginsDb;
}

/** A run without a server. Its nodes run a phone's code, and it writes the records of a live run. */
export class OfflineRun {
  readonly players: Player[];
  /** Nodes may keep their own pace, so each has a queue. It holds nothing of a slot before it joins. */
  readonly #reports: (Report | undefined)[][];
  readonly #scorer: Scorer;
  readonly #write: (record: RunRecord) => void;

  constructor(setting: OfflineSetting, write: (record: RunRecord) => void) {
    const { algorithm, names, plans, graph, marginsDb } = setting;
    this.#write = write;
    this.#reports = plans.map(() => []);
    this.players = plans.map((plan, node) => {
      const queue = this.#reports[node]!;
      const assignment = { life: 0, plan, unreportedSlot: 0, wake: false };
      const participant = new Participant('', assignment, algorithm, ({ reports }) =>
        queue.push(...reports),
      );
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
      let joined = false;
      return {
        beeps(slot) {
          joined = slot >= plan.firstSlot;
          return joined && participant.beeps();
        },
        finish: (result) => (joined ? participant.finish(result) : queue.push(undefined)),
      };
    });
    this.#scorer = new Scorer(plans[0]!.grants.senderDetection);
    this.#scorer.setGraph(names.length, graph, marginsDb);
    write({ type: 'graph', slot: 0, ...graph });
  }

  /** Once every node has finished the slot. */
  closeSlot(slot: number, timeMs: number): void {
    const reports = this.#reports.map((queue) => queue.shift());
    const states = reports.map((report) => report?.state ?? 'away');
    this.#write(this.#scorer.score({ slot, timeMs, states, reports }));
  }
}
