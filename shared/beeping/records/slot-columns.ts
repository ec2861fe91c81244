import type { Output } from '../model/problem.ts';
import type { NodeState } from '../model/state.ts';
import type { RecordOf } from './recording.ts';
import type { Report } from './report.ts';

const STATE_CODES = { asleep: 'z', inactive: 'i', competing: 'c', mis: 'm', away: 'x' } as const;
const ACTION_CODES = { beep: 'b', listen: 'l', skipped: 's' } as const;
const MEASUREMENTS = ['levelDb', 'noiseDb', 'timingErrorMs'] as const;

function inverse<Name extends string>(codes: Record<Name, string>): Map<string | undefined, Name> {
  return new Map((Object.keys(codes) as Name[]).map((name) => [codes[name], name]));
}
const STATES = inverse(STATE_CODES);
const ACTIONS = inverse(ACTION_CODES);

type SlotRecord = RecordOf<'slot'>;
type Columns = Pick<
  SlotRecord,
  'states' | 'actions' | 'heard' | 'steps' | 'idle' | 'woken' | (typeof MEASUREMENTS)[number]
>;

export function toColumns(
  states: readonly NodeState[],
  reports: readonly (Report | undefined)[],
): Columns {
  const heardCode = ({ heard }: Report) => (heard === null ? '?' : heard ? '1' : '0');
  const columns: Columns = {
    states: states.map((state) => STATE_CODES[state]).join(''),
    actions: reports.map((report) => (report ? ACTION_CODES[report.action] : '-')).join(''),
    heard: reports.map((report) => (report ? heardCode(report) : '-')).join(''),
  };
  if (reports.some((report) => report?.step !== undefined)) {
    columns.steps = reports.map((report) => report?.step?.toString(36) ?? '-').join('');
  }
  if (reports.some((report) => report?.idle)) {
    columns.idle = reports.map((report) => (report?.idle ? '1' : '0')).join('');
  }
  const woken = reports.flatMap((report, index) => (report?.woken ? [index] : []));
  if (woken.length > 0) columns.woken = woken;
  for (const name of MEASUREMENTS) {
    const values = reports.map((report) => report?.[name] ?? null);
    if (values.some((value) => value !== null)) columns[name] = values;
  }
  return columns;
}

export function stateAt(record: SlotRecord, index: number): NodeState {
  return STATES.get(record.states[index]) ?? 'away';
}

/** In an MIS, whether the node is a member. */
export function outputAt(record: SlotRecord, index: number): Output {
  return record.outputs ? (record.outputs[index] ?? null) : stateAt(record, index) === 'mis';
}

/** Whether the algorithm spent this slot listening. */
export function listenedAt({ actions, idle }: SlotRecord, index: number): boolean {
  return actions[index] === 'l' && idle?.[index] !== '1';
}

export function stepAt({ steps }: SlotRecord, index: number): number | undefined {
  const digit = steps?.[index] ?? '-';
  return digit === '-' ? undefined : Number.parseInt(digit, 36);
}

export function reportAt(record: SlotRecord, index: number): Report | undefined {
  const action = ACTIONS.get(record.actions[index]);
  if (!action) return undefined;
  const heard = record.heard[index] === '?' ? null : record.heard[index] === '1';
  const report: Report = { slot: record.slot, action, heard, state: stateAt(record, index) };
  report.output = record.outputs?.[index] ?? undefined;
  report.step = stepAt(record, index);
  if (record.idle?.[index] === '1') report.idle = true;
  if (record.woken?.includes(index)) report.woken = true;
  for (const name of MEASUREMENTS) {
    const value = record[name]?.[index];
    if (typeof value === 'number') report[name] = value;
  }
  return report;
}
