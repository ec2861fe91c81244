import { readFile } from 'node:fs/promises';
import { decodeText } from '../../../shared/formats/files/decode-text.ts';
import { InputError } from '../../../shared/input-error.ts';
import { type FrequencyResponse, responseOf } from '../../../shared/room-model/sound/response.ts';
import { isSoundFile, readSound } from '../audio/read.ts';
import { unpacked } from '../files/gunzip.ts';

const MAX_BYTES = 5_000_000;

/** A speaker's or a microphone's response: a recorded impulse response, or a table of `hz,db`. */
export async function readResponse(path: string): Promise<FrequencyResponse> {
  if (await isSoundFile(path)) return responseOf(await readSound(path));
  const bytes = unpacked(await readFile(path), MAX_BYTES);

  const points: [hz: number, db: number][] = [];
  let dbFirst = false;
  for (const [index, line] of decodeText(bytes, []).split('\n').entries()) {
    const cells = cellsOf(line);
    if (cells.length === 0 || /^\s*[#*]/.test(line)) continue;
    const numbers = cells.slice(0, 2).map(Number);
    if (points.length === 0 && numbers.every(Number.isNaN)) {
      dbFirst = /^db$/i.test(cells[0]!);
      continue;
    }
    const [hz = Number.NaN, db = Number.NaN] = dbFirst ? numbers.reverse() : numbers;
    if (!(hz >= 0 && Math.abs(db) <= 300)) {
      throw new InputError(
        `${path}: line ${index + 1}: Give a frequency in Hz and a level in dB, as in 4000,-2.5.`,
      );
    }
    points.push([hz, db]);
  }
  if (points.length >= 2) return points.sort(([a], [b]) => a - b);
  throw new InputError(`${path}: Give a WAV file, or a table with at least two rows of hz,db.`);
}

/** Where another mark parts the cells, a comma is a decimal comma. */
function cellsOf(line: string): string[] {
  const separator = [/\t/, /;/, /\|/, /,/].find((mark) => mark.test(line)) ?? /\s+/;
  return line
    .split(separator)
    .map((cell) => cell.replaceAll('"', '').replace(',', '.').replace('−', '-').trim())
    .filter(Boolean);
}
