import { stringify } from 'csv-stringify/sync';
import { definitionIn } from '../../../shared/beeping/records/definition.ts';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import type { Report } from '../../../shared/beeping/records/report.ts';
import { reportAt } from '../../../shared/beeping/records/slot-columns.ts';
import { asText, BYTE_ORDER_MARK } from '../files/spreadsheet.ts';

const COLUMNS =
  'medium,slot,time_ms,seat,node,action,heard,state,channel,level_db,noise_db,timing_error_ms,late';
const SCORES: Record<string, string> = { '.': 'right', m: 'missed', f: 'false-alarm' };

/** One row for each report: one node in one slot. */
export async function* toCsv(records: AsyncIterable<RunRecord>): AsyncGenerator<string> {
  const names: string[] = [];
  let medium = '';
  /** The runs of an MIS have no such column. */
  let hasOutputs = false;
  /** A late report missed its slot's record, so it has no time and no score. */
  const row = (index: number, report: Report, timeMs?: number, score = '') => {
    const { slot, action, heard, state, output, levelDb, noiseDb, timingErrorMs } = report;
    const [bit, late] = [heard === null ? null : Number(heard), Number(timeMs === undefined)];
    return [
      medium,
      slot,
      timeMs,
      index,
      names[index],
      action,
      bit,
      state,
      SCORES[score],
      levelDb,
      noiseDb,
      timingErrorMs,
      late,
      ...(hasOutputs ? [typeof output === 'string' ? asText(output) : output?.toString()] : []),
    ];
  };
  for await (const record of records) {
    if (record.type === 'header') {
      medium = record.medium;
      hasOutputs = definitionIn(record).problem.name !== 'mis';
      yield `${BYTE_ORDER_MARK}${COLUMNS}${hasOutputs ? ',output' : ''}\n`;
    }
    if (record.type === 'node') names[record.seat] = asText(record.name);
    if (record.type === 'late') {
      yield stringify(record.reports.map((report) => row(record.seat, report)));
    }
    if (record.type !== 'slot') continue;
    yield stringify(
      names.flatMap((_, index) => {
        const report = reportAt(record, index);
        return report ? [row(index, report, record.timeMs, record.errors[index])] : [];
      }),
    );
  }
}
