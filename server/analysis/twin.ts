import { buildGraph, linkedGraph } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { Output, Problem } from '../../shared/beeping/model/problem.ts';
import { memberSlots } from '../../shared/beeping/model/schedule.ts';
import type { NodeState } from '../../shared/beeping/model/state.ts';
import type { RecordOf, RunRecord } from '../../shared/beeping/records/recording.ts';
import type { Report } from '../../shared/beeping/records/report.ts';
import { linksOf } from '../../shared/beeping/records/run-view.ts';
import { reportAt, stateAt } from '../../shared/beeping/records/slot-columns.ts';
import type {
  Departure,
  FinalState,
  TwinResult,
} from '../../shared/beeping/records/twin-result.ts';
import { neighbourhoodsOf } from '../../shared/beeping/referee/neighbourhoods.ts';
import { Referee } from '../../shared/beeping/referee/referee.ts';
import { idealMedium } from '../simulator/ideal-medium.ts';
import { Lives } from './lives.ts';
import { recordedAlgorithm } from './recorded-algorithm.ts';

const CAUSES: Record<Departure['cause'], string> = {
  missed: 'missed a beep',
  'false-alarm': 'heard a beep that no neighbour sent',
  deaf: 'could not listen',
  skipped: 'was too late to send its beep',
  unexplained: 'acted otherwise, with no channel error on record',
};

/** What a node's twin did in one slot. `heard` is undefined if a sender cannot tell. */
interface Expectation {
  beeps: boolean;
  heard?: boolean;
  state: NodeState;
  /** Undefined for an MIS. */
  output?: Output;
}

const MOST_NAMED = 3;

/** How long a late report is waited for, which bounds the memory that a silent node costs. */
const PATIENCE_SLOTS = 2000;

function channelFault(report: Report, twin: Expectation): Departure['cause'] | undefined {
  if (report.action === 'skipped') return 'skipped';
  if (twin.heard === undefined || twin.heard === report.heard) return undefined;
  if (report.heard === null) return 'deaf';
  return twin.heard ? 'missed' : 'false-alarm';
}

/**
 * Runs a recording's seeds and graphs on the ideal medium, in step with it. Joins, absences and
 * the host's wake-ups are copied from the recording, so that only the channel differs.
 */
export class Twin {
  readonly #lives: Lives;
  #carry = idealMedium(buildGraph([], []));
  readonly #referee: Referee;
  #last?: RecordOf<'slot'>;
  readonly #crashes: TwinResult['crashes'] = [];
  /** The slots of the rules' crashes of a member that have not shown yet. */
  #memberCrashSlots: number[] = [];
  #departure?: Departure;
  #divergedAtSlot?: number;
  /** By slot and index, for reports that have not come yet. */
  readonly #awaited = new Map<number, Expectation[]>();

  constructor(algorithm: Algorithm) {
    this.#lives = new Lives(algorithm);
    this.#referee = new Referee(algorithm.problem);
  }

  add(record: RunRecord): void {
    if (record.type === 'node') {
      this.#lives.add(record);
      this.#referee.setNode(record.seat, record.name, record.plan.input);
    }
    if (record.type === 'header') this.#memberCrashSlots = memberSlots(record.rules.crash, []);
    if (record.type === 'action' && record.action.action === 'crash') {
      this.#crashes.push({ node: record.action.node, slot: record.slot });
    }
    if (record.type === 'graph') this.#setGraph(record);
    if (record.type === 'slot') this.#step(record);
    if (record.type !== 'late') return;
    for (const report of record.reports) {
      if (report.woken) this.#lives.at(record.seat, report.slot)?.loop.wake();
      this.#compare(record.seat, report, this.#awaited.get(report.slot)?.[record.seat]);
    }
  }

  get result(): TwinResult {
    const last = this.#last;
    const { names } = this.#lives;
    const { valid = false, stableAtSlot = null } = last?.verdict ?? {};
    const findings = {
      slots: last ? last.slot + 1 : 0,
      crashes: this.#crashes,
      departure: this.#departure,
      divergedAtSlot: this.#divergedAtSlot,
      recorded: {
        valid,
        stableAtSlot,
        mis: names.filter((_, index) => last && stateAt(last, index) === 'mis'),
      },
      ideal: {
        valid: this.#referee.valid,
        stableAtSlot: this.#referee.stableAtSlot,
        mis: this.#referee.nodesIn('mis').map((node) => names[node]!),
      },
    };
    return { summary: summarize(findings, this.#referee.problem), ...findings };
  }

  #setGraph(record: RecordOf<'graph'>): void {
    const names = [...this.#lives.names];
    const graph = linkedGraph(names, linksOf(record, names.length));
    this.#carry = idealMedium(graph);
    this.#referee.setGraph(neighbourhoodsOf(graph));
  }

  #step(record: RecordOf<'slot'>): void {
    const { slot } = record;
    const lives = this.#lives.names.map((_, index) => this.#lives.at(index, slot));
    const absent = (index: number) => stateAt(record, index) === 'away';
    for (const index of record.woken ?? []) lives[index]?.loop.wake();
    const choices = lives.map((life) => life?.loop.beeps(slot) ?? false);
    const beeping = Uint8Array.from(choices, (beeps, index) => Number(beeps && !absent(index)));
    const carried = new Uint8Array(lives.length);
    this.#carry(beeping, carried);
    this.#copyWhatIsInDoubt(record, carried);
    this.#noteScheduledCrashes(record);

    const awaited: Expectation[] = [];
    const states = lives.map((life, index): NodeState => {
      if (!life) return 'away';
      const [beeps, heard] = [choices[index] === true, carried[index] === 1];
      life.loop.finish(heard);
      const { state } = life.loop;
      const hearsWhileBeeping = life.plan.grants.senderDetection && !life.plan.halfDuplex;
      const listens = state !== 'away' && (!beeps || hearsWhileBeeping);
      const output = record.outputs && life.loop.output;
      const expectation = { beeps, heard: listens ? heard : undefined, state, output };
      const report = reportAt(record, index);
      if (report) this.#compare(index, report, expectation);
      else if (this.#divergedAtSlot === undefined) awaited[index] = expectation;
      return absent(index) ? 'away' : state;
    });
    if (awaited.length > 0) this.#awaited.set(slot, awaited);
    this.#awaited.delete(slot - PATIENCE_SLOTS);

    for (const [index, state] of states.entries()) {
      this.#referee.setState(index, state, lives[index]?.loop.output);
    }
    this.#referee.closeSlot(slot);
    this.#last = record;
  }

  /** A crashed phone sounds on until it is told. Who hears that has made no error, as the referee knows. */
  #copyWhatIsInDoubt(
    { outOfTouch = [], errors, heard }: RecordOf<'slot'>,
    carried: Uint8Array,
  ): void {
    if (this.#divergedAtSlot !== undefined) return;
    for (const node of outOfTouch) {
      for (const index of [node, ...this.#referee.neighbours.of(node)]) {
        if (errors[index] === '-' && /[01]/.test(heard[index]!))
          carried[index] = Number(heard[index]);
      }
    }
  }

  #noteScheduledCrashes(record: RecordOf<'slot'>): void {
    const { slot } = record;
    // A crash that finds no member does not happen.
    if (!this.#last?.states.includes('m')) {
      this.#memberCrashSlots = this.#memberCrashSlots.filter((due) => due > slot);
    }
    for (const [index, node] of this.#lives.names.entries()) {
      const before = this.#last && stateAt(this.#last, index);
      if (before === 'away' || stateAt(record, index) !== 'away') continue;
      const isMembersTurn = before === 'mis' && (this.#memberCrashSlots[0] ?? Infinity) <= slot;
      if (isMembersTurn) this.#memberCrashSlots.shift();
      const isPlanned = this.#lives.at(index, slot)?.plan.crashSlot === slot;
      if (isMembersTurn || isPlanned) this.#crashes.push({ node, slot });
    }
  }

  #compare(index: number, report: Report, twin?: Expectation): void {
    if (!twin) return;
    const { slot, action, state, levelDb, noiseDb } = report;
    const otherOutput = twin.output !== undefined && twin.output !== (report.output ?? null);
    const diverged = twin.state !== state || otherOutput || twin.beeps === (action === 'listen');
    if (diverged) this.#divergedAtSlot = Math.min(slot, this.#divergedAtSlot ?? slot);
    const cause = channelFault(report, twin) ?? (diverged ? 'unexplained' : undefined);
    const first = this.#departure;
    // A skipped beep is the root of whatever its neighbours missed in the same slot.
    const isRoot = slot === first?.slot && cause === 'skipped' && first.cause !== 'skipped';
    if (cause && (!first || slot < first.slot || isRoot)) {
      this.#departure = { slot, node: this.#lives.nameOf(index), cause, levelDb, noiseDb };
    }
  }
}

export function describeEnd(
  { valid, stableAtSlot, mis }: FinalState,
  { name, title }: Problem,
): string {
  if (!valid) return `no valid ${title}`;
  const stability = stableAtSlot === null ? 'not yet stable' : `stable from slot ${stableAtSlot}`;
  return `${name === 'mis' ? `an MIS of ${mis.length}` : `a valid ${title}`}, ${stability}`;
}

function describeCrashes({ crashes }: Pick<TwinResult, 'crashes'>): string[] {
  const named = crashes.slice(0, MOST_NAMED).map(({ node, slot }) => `${node} in slot ${slot}`);
  const more = crashes.length > MOST_NAMED ? `, and ${crashes.length - MOST_NAMED} more` : '';
  return named.length === 0 ? [] : [`Crashed, in the twin too: ${named.join(', ')}${more}.`];
}

function summarize(findings: Omit<TwinResult, 'summary'>, problem: Problem): string {
  const describe = (end: FinalState) => describeEnd(end, problem);
  const { slots, departure, divergedAtSlot, recorded, ideal } = findings;
  if (slots === 0) return 'The recording holds no slots to compare.';
  if (!departure) {
    const follows = `Every report of the ${slots} slots follows the ideal model.`;
    return [
      ...describeCrashes(findings),
      follows,
      `The run ended with ${describe(recorded)}.`,
    ].join(' ');
  }
  const { slot, node, cause, levelDb, noiseDb } = departure;
  const noise = noiseDb === undefined ? '' : `, noise ${noiseDb} dB`;
  const level = levelDb === undefined ? '' : ` (level ${levelDb} dB${noise})`;
  const sameMembers = JSON.stringify(recorded.mis) === JSON.stringify(ideal.mis);
  return [
    ...describeCrashes(findings),
    `The run left the ideal model in slot ${slot}, when ${node} ${CAUSES[cause]}${level}.`,
    divergedAtSlot === undefined
      ? 'No choice or state changed as a result.'
      : `Choices or states first differed in slot ${divergedAtSlot}.`,
    `The run ended with ${describe(recorded)}; its simulated twin with ${describe(ideal)}.`,
    ...(problem.check ? [] : [`The members ${sameMembers ? 'are the same' : 'differ'}.`]),
  ].join(' ');
}

export async function twinOf(
  records: AsyncIterable<RunRecord>,
  algorithms: readonly Algorithm[],
): Promise<TwinResult> {
  let twin: Twin | undefined;
  for await (const record of records) {
    if (record.type === 'header') twin = new Twin(recordedAlgorithm(record, algorithms));
    twin?.add(record);
  }
  return twin!.result;
}
