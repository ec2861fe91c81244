import {
  RECORDING_FORMAT,
  RECORDING_VERSION,
  type RunRecord,
  runRecordSchema,
} from '../../beeping/records/recording.ts';
import type { Line } from '../text/lines.ts';
import { readRecords } from '../text/records.ts';

const FORMAT = {
  noun: 'recording',
  name: RECORDING_FORMAT,
  version: RECORDING_VERSION,
  schema: runRecordSchema,
};

const NODE_COLUMNS = [
  'states',
  'outputs',
  'steps',
  'actions',
  'heard',
  'errors',
  'idle',
  'levelDb',
  'noiseDb',
  'timingErrorMs',
] as const;

/** Checks that each record can follow those before it. */
class Order {
  #last?: RunRecord['type'];
  #seats = 0;
  #nextSlot = 0;

  add(record: RunRecord): void {
    this.#last = record.type;
    if (record.type === 'node' && record.seat === this.#seats) this.#seats++;
    if (record.type === 'slot') this.#nextSlot++;
  }

  readonly misfit = (record: RunRecord): string | false => {
    if (this.#last === 'end') return 'A record follows the end of the run.';
    const seats = this.#seats;
    switch (record.type) {
      case 'header':
        return this.#last !== undefined && 'A second header follows. Keep one run to a file.';
      case 'node':
        return record.seat > seats && `The node of seat ${seats} is missing.`;
      case 'late':
        return record.seat >= seats && `No node has seat ${record.seat}.`;
      case 'graph':
        return (
          record.links.some(({ a, b }) => Math.max(a, b) >= seats) &&
          'A link leads to an empty seat.'
        );
      case 'slot': {
        if (record.slot !== this.#nextSlot) {
          return `Slot ${this.#nextSlot} is due, but this is slot ${record.slot}.`;
        }
        const uneven = NODE_COLUMNS.find((column) => (record[column]?.length ?? seats) !== seats);
        return (
          uneven !== undefined && `In slot ${record.slot}, "${uneven}" does not fit ${seats} nodes.`
        );
      }
      default:
        return false;
    }
  };
}

/** Checks each record as it gives it. Damage is an InputError that names the file and the line. */
export async function* parseRecording(
  lines: AsyncIterable<Line>,
  fileName: string,
): AsyncGenerator<RunRecord> {
  const order = new Order();
  let upgrade = (record: RunRecord) => record;
  for await (const record of readRecords(lines, fileName, FORMAT, order.misfit)) {
    order.add(record);
    if (record.type === 'header' && [2, 3].includes(record.version)) upgrade = stepsInTime();
    yield upgrade(record);
  }
}

/** Gives each slot the steps that the one before it holds. A life's first step was not recorded. */
function stepsInTime(): (record: RunRecord) => RunRecord {
  let ahead: string[] = [];
  return (record) => {
    if (record.type === 'header') return { ...record, version: RECORDING_VERSION };
    if (record.type === 'node') ahead[record.seat] = '-';
    if (record.type !== 'slot') return record;
    const steps = [...record.actions]
      .map((action, at) => (action === '-' ? '-' : ahead[at]))
      .join('');
    ahead = [...(record.steps ?? '-'.repeat(steps.length))];
    return /[^-]/.test(steps) ? { ...record, steps } : { ...record, steps: undefined };
  };
}
