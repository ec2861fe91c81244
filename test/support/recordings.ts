import { closeSync, openSync, writeSync } from 'node:fs';
import { room } from '../../shared/beeping/algorithms/room.ts';
import { generateGraph } from '../../shared/beeping/graph/generators.ts';
import { edgesOf, neighboursOf } from '../../shared/beeping/graph/graph.ts';
import { SlotLoop } from '../../shared/beeping/model/slot-loop.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import type { Report } from '../../shared/beeping/records/report.ts';
import { Scorer } from '../../shared/beeping/referee/scorer.ts';
import { plansFor } from './plans.ts';

interface Script {
  graph: string;
  slots: number;
  names?: string[];
  /** What a node hears, given what the ideal medium carries to it. */
  hear?(slot: number, seat: number, ideal: boolean): boolean | null;
  /** Whether a report arrives only after its slot was written. */
  late?(slot: number, seat: number): boolean;
}

/** The records of a run of `room` whose channel and network follow a script. */
export function* scriptedRun({ slots, hear, late, ...script }: Script): Generator<RunRecord> {
  const [seed, rules] = [1, { algorithm: 'room' }];
  const graph = generateGraph(script.graph, seed);
  const { names = graph.names } = script;
  const plans = plansFor(rules, names);
  const links = edgesOf(graph).map(([a, b]) => ({ a, b }));
  yield {
    type: 'header',
    format: 'beeproom-recording',
    version: 1,
    product: '0.1.0',
    id: 'scripted',
    startedAt: '2026-01-01T00:00:00Z',
    medium: 'simulated',
    seed,
    rules,
    slotMs: 100,
  };
  for (const [seat, plan] of plans.entries()) {
    yield {
      type: 'node',
      seat,
      life: 0,
      name: names[seat] ?? '',
      emblem: '',
      bot: true,
      device: {},
      plan,
    };
  }
  yield { type: 'graph', slot: 0, clique: false, links };

  const scorer = new Scorer(false);
  scorer.setGraph(names.length, { clique: false, links });
  const loops = plans.map((plan) => new SlotLoop(plan, room));
  for (let slot = 0; slot < slots; slot++) {
    const beeps = loops.map((loop) => loop.beeps(slot));
    const reports = loops.map((loop, seat): Report => {
      const ideal = neighboursOf(graph, seat).some((other) => beeps[other]);
      const heard = hear ? hear(slot, seat, ideal) : ideal;
      loop.finish(heard);
      const action = beeps[seat] ? 'beep' : 'listen';
      return {
        slot,
        action,
        heard,
        state: loop.state,
        levelDb: heard ? -41.5 : -80.5,
        noiseDb: -82.5,
        timingErrorMs: 1.5,
      };
    });
    yield scorer.score({
      slot,
      timeMs: 100 * (slot + 1),
      states: reports.map(({ state }) => state),
      reports: reports.map((report, seat) => (late?.(slot, seat) ? undefined : report)),
    });
    for (const [seat, report] of reports.entries()) {
      if (late?.(slot, seat)) yield { type: 'late', seat, reports: [report] };
    }
  }
  yield { type: 'end', status: 'finished' };
}

export function writeRecording(path: string, records: Iterable<RunRecord>): string {
  const file = openSync(path, 'w');
  for (const record of records) writeSync(file, `${JSON.stringify(record)}\n`);
  closeSync(file);
  return path;
}
