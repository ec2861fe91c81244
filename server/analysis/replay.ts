import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { grantsOf } from '../../shared/beeping/model/rules.ts';
import type { NodeState } from '../../shared/beeping/model/state.ts';
import type { RecordOf, RunRecord } from '../../shared/beeping/records/recording.ts';
import type { Report } from '../../shared/beeping/records/report.ts';
import { reportAt, stateAt } from '../../shared/beeping/records/slot-columns.ts';
import { Scorer } from '../../shared/beeping/referee/scorer.ts';
import { Lives } from './lives.ts';
import { recordedAlgorithm } from './recorded-algorithm.ts';

interface Mismatch {
  slot: number;
  node?: string;
  cause: string;
}

export interface ReplayResult {
  matches: boolean;
  nodes: number;
  slots: number;
  /** How many reports, of one node in one slot, were re-executed. */
  reports: number;
  /** False if the recording stops without an end record, as after a crash. */
  complete: boolean;
  mismatch?: Mismatch;
}

class Replay {
  readonly lives: Lives;
  slots = 0;
  reports = 0;
  readonly #header: RecordOf<'header'>;
  readonly #scorer: Scorer;
  readonly #hasOutputs: boolean;
  readonly #needsSource: boolean;

  constructor(header: RecordOf<'header'>, algorithm: Algorithm) {
    this.lives = new Lives(algorithm);
    this.#header = header;
    const rules = header.version === 1 ? { ...header.rules, without: [] } : header.rules;
    this.#scorer = new Scorer(grantsOf(rules, algorithm).senderDetection, algorithm.problem);
    this.#needsSource = algorithm.problem?.name === 'distance';
    this.#hasOutputs = Boolean(algorithm.problem?.check);
  }

  check(record: RunRecord): Mismatch | undefined {
    const { names } = this.lives;
    if (record.type === 'node') return this.#checkNode(record);
    if (record.type === 'slot') return this.#checkSlot(record);
    if (record.type === 'graph') this.#scorer.setGraph(names.length, record);
    if (record.type !== 'late') return undefined;
    for (const report of record.reports) {
      const mismatch = this.#checkReport(record.seat, report);
      if (mismatch) return mismatch;
    }
    return undefined;
  }

  #checkNode(record: RecordOf<'node'>): Mismatch | undefined {
    this.lives.add(record);
    this.#scorer.setNode(record);
    const { plan, name } = record;
    const { seed, rules } = this.#header;
    if (plan.algorithm === rules.algorithm && plan.seed.startsWith(`${seed}/`)) return undefined;
    return { slot: plan.firstSlot, node: name, cause: "its seed or algorithm is not the run's" };
  }

  #checkSlot(record: RecordOf<'slot'>): Mismatch | undefined {
    const { slot, timeMs, outputs, outOfTouch } = record;
    const reports = this.lives.names.map((_, index) => reportAt(record, index));
    for (const [index, report] of reports.entries()) {
      const mismatch = report && this.#checkReport(index, report);
      if (mismatch) return mismatch;
    }
    // A changed bit that no algorithm acted on still shows in the referee's scores.
    const states = reports.map((_, index) => stateAt(record, index));
    const judged = this.#scorer.score({ slot, timeMs, states, outputs, reports, outOfTouch });
    if (judged.errors !== record.errors) {
      const index = [...judged.errors].findIndex((mark, index) => mark !== record.errors[index]);
      return {
        slot,
        node: this.lives.nameOf(index),
        cause: 'what it heard does not fit its score',
      };
    }
    // Earlier recordings call distances with no source solved.
    const hasSource = (state: NodeState, index: number) =>
      state !== 'away' && Boolean(this.lives.at(index, slot)?.plan.input);
    const isJudged = !this.#needsSource || states.some(hasSource);
    const findings = ({ verdict, channel }: typeof record) =>
      [
        isJudged && verdict.valid,
        isJudged && verdict.stableAtSlot,
        channel.listened,
        channel.missed,
        channel.falseAlarms,
      ].join();
    if (findings(judged) !== findings(record)) {
      return { slot, cause: "the verdict or the totals do not follow from the nodes' reports" };
    }
    this.slots++;
    return undefined;
  }

  #checkReport(index: number, report: Report): Mismatch | undefined {
    const { slot, action, heard, state, output = null, woken } = report;
    const mismatch = (cause: string) => ({ slot, node: this.lives.nameOf(index), cause });
    const life = this.lives.at(index, slot);
    if (!life) return mismatch('it reports before it has joined');
    if (slot !== life.nextSlot) return mismatch(`its report of slot ${life.nextSlot} is due`);
    life.nextSlot++;
    const { loop } = life;
    if (woken) loop.wake();
    const beeps = loop.beeps(slot);
    if (beeps === (action === 'listen')) {
      return mismatch(
        `the recording has "${action}", but the algorithm ${beeps ? 'beeps' : 'listens'}`,
      );
    }
    loop.finish(heard);
    if (loop.state !== state) {
      return mismatch(
        `the recording has the state "${state}", but the algorithm gives "${loop.state}"`,
      );
    }
    if (this.#hasOutputs && loop.output !== output) {
      return mismatch(
        `the recording has the output "${output}", but the algorithm gives "${loop.output}"`,
      );
    }
    this.reports++;
    return undefined;
  }
}

/** Re-executes each node from its seed and what it heard, up to the first difference. */
export async function replay(
  records: AsyncIterable<RunRecord>,
  algorithms: readonly Algorithm[],
): Promise<ReplayResult> {
  let run: Replay | undefined;
  let mismatch: Mismatch | undefined;
  let complete = false;
  for await (const record of records) {
    if (record.type === 'header') run = new Replay(record, recordedAlgorithm(record, algorithms));
    complete = record.type === 'end';
    mismatch ??= run?.check(record);
  }
  const { lives, slots = 0, reports = 0 } = run ?? {};
  return {
    matches: !mismatch,
    nodes: lives?.names.length ?? 0,
    slots,
    reports,
    complete,
    mismatch,
  };
}
