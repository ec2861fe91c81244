import { hasFormat, readRecords } from '../../../shared/files/text/records.ts';
import {
  SENSING_FORMAT,
  SENSING_VERSION,
  type Sensing,
  type SensingRecord,
  sensingRecordSchema,
} from '../../../shared/protocol/study-record.ts';
import { linesOf } from '../files/json-lines.ts';

const FORMAT = {
  noun: 'study',
  name: SENSING_FORMAT,
  version: SENSING_VERSION,
  schema: sensingRecordSchema,
};

export function isSensingFile(path: string): Promise<boolean> {
  return hasFormat(linesOf(path), FORMAT);
}

export async function readSensing(path: string): Promise<Sensing> {
  let sensing: Sensing | undefined;
  for await (const record of readRecords(linesOf(path), path, FORMAT, (next) =>
    misfit(next, sensing),
  )) {
    if (record.type === 'header') sensing = { header: record, soundings: [] };
    else if (record.type === 'end') sensing!.end = record;
    else sensing!.soundings.push(record);
  }
  return sensing!;
}

function misfit(record: SensingRecord, sensing: Sensing | undefined): string | false {
  if (!sensing) return false;
  if (sensing.end || record.type === 'header') {
    return 'The record is out of order. Keep one study to a file.';
  }
  if (record.type === 'end') return false;
  const { senders, answers } = record;
  const nodeCount = sensing.header.nodes.length;
  if (answers.length !== nodeCount || senders.flat().some((sender) => sender >= nodeCount)) {
    return `The sounding does not fit the header's ${nodeCount} nodes.`;
  }
  return (
    answers.some((answer) => answer && answer.readings.length !== senders.length) &&
    `An answer does not fit the sounding's ${senders.length} slots.`
  );
}
