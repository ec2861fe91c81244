import { Body } from '../../../shared/files/tables/body.ts';
import { type Column, indexOfHeading } from '../../../shared/files/tables/column.ts';
import { type Row, showingRows, Table } from '../../../shared/files/tables/table.ts';
import { faultAt } from '../../../shared/files/text/line-fault.ts';
import { InputError } from '../../../shared/input-error.ts';
import { type FrequencyResponse, responseOf } from '../../hall/sound/response.ts';
import { isSoundFile, readSound } from '../audio/read.ts';
import { readText } from '../files/text-file.ts';

const MAX_BYTES = 5_000_000;
const MOST_DB = 300;
/** No response of a speaker ends below this, so the numbers are kHz, or no frequencies. */
const LEAST_TOP_HZ = 200;

const FREQUENCY = /^(f|freq(uency|uenz)?)?(in)?(k?hz)?$(?<=.)/;
/** These are in dB unless a unit says otherwise. */
const LEVEL = /db(spl|fs|r|v|a)?$|^(level|spl|pegel)$/;
/** These may be plain factors too. */
const GAIN = /^(gain|mag(nitude)?|amp(litude)?|response)$/;

/** A speaker's or a microphone's response: a recorded impulse response, or a table of `hz,db`. */
export async function readResponse(path: string): Promise<FrequencyResponse> {
  if (await isSoundFile(path)) return responseOf(await readSound(path));
  try {
    const table = new Table(readText(path, MAX_BYTES));
    return showingRows(table, () => pointsIn(table));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

const isHeader = (row: Row) => row.cells.length > 1 && indexOfHeading(row, FREQUENCY) >= 0;

function pointsIn(table: Table): FrequencyResponse {
  const body = new Body(table, isHeader);
  const [frequency, level] = body.header ? byHeadings(body.columns) : byShape(body.columns, table);
  const [numberIn, dbIn] = body.numbersIn([frequency, level]);
  const scale = /khz/i.test(frequency.unit ?? frequency.heading ?? '') ? 1000 : 1;
  const points = Array.from(body.rows(), (row): [hz: number, db: number] => {
    const [hz, db] = [scale * numberIn!(row), dbIn!(row)];
    if (
      hz >= 0 &&
      hz < Infinity &&
      Math.abs(db) <= MOST_DB &&
      row.cells.length <= body.columns.length
    )
      return [hz, db];
    throw faultAt(row.line, 'Give a frequency in Hz and a level in dB, as in 4000,-2.5.');
  }).sort(([a], [b]) => a - b);

  if (points.length < 2)
    throw new InputError('Give a WAV file, or a table with at least two rows of hz,db.');
  const topHz = points.at(-1)![0];
  if (topHz < LEAST_TOP_HZ) {
    throw new InputError(
      `The frequencies end at ${topHz} Hz. If they are in kHz, head the columns khz,db.`,
    );
  }
  const mayBeFactors = level.isHeaded(GAIN) && !level.unit && points.every(([, db]) => db >= 0);
  if (mayBeFactors)
    throw new InputError(`${level} may be in dB or a plain factor. Give it in dB, and head it db.`);
  return points;
}

function byHeadings(columns: Column[]): [Column, Column] {
  const frequencies = columns.filter(
    (column) => /^k?hz$/.test(column.unit ?? '') || (column.isHeaded(FREQUENCY) && !column.unit),
  );
  const levels = columns.filter((column) =>
    column.unit ? column.unit.startsWith('db') : column.isHeaded(LEVEL) || column.isHeaded(GAIN),
  );
  if (frequencies.length === 1 && levels.length === 1) return [frequencies[0]!, levels[0]!];
  throw new InputError(
    'It is not clear which columns hold the frequency and the level. Head one "hz" or "khz", and one "db".',
  );
}

/** Measuring programs write a third column, the phase. Between commas, a third may be a level's decimals. */
function byShape(columns: Column[], { separator }: Table): [Column, Column] {
  if (columns.length === 2 || (columns.length === 3 && separator !== ','))
    return [columns[0]!, columns[1]!];
  return byHeadings([]);
}
