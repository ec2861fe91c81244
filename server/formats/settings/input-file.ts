import { existsSync } from 'node:fs';
import { z } from 'zod';
import {
  type Inputs,
  inputOf,
  inputSchema,
  inputsOf,
  parseInputList,
} from '../../../shared/beeping/model/inputs.ts';
import { Body } from '../../../shared/files/tables/body.ts';
import { indexOfHeading } from '../../../shared/files/tables/column.ts';
import {
  nameReader,
  SPREADSHEET_ERROR,
  standsForNoValue,
} from '../../../shared/files/tables/numbers.ts';
import { type Row, showingRows, Table } from '../../../shared/files/tables/table.ts';
import { parseLenientJson } from '../../../shared/files/text/lenient-json.ts';
import { faultAt } from '../../../shared/files/text/line-fault.ts';
import { InputError } from '../../../shared/input-error.ts';
import { explainFileError } from '../files/file-error.ts';
import { readText } from '../files/text-file.ts';

const MAX_BYTES = 100_000_000;
const NAME = /^(node|name|id|vertex)(name|id)?$/;
const INPUT = /^(node)?(input|value)s?$/;

/** `source` is a list such as `0=1,lab=red`, or else names the file at `path`. */
export function loadInputs(source: string, path = source): Inputs {
  if (source.includes('=') && !existsSync(path)) return parseInputList(source);
  try {
    return inputsIn(readText(path, MAX_BYTES));
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`);
    throw explainFileError(error, path);
  }
}

function inputsIn(text: string): Inputs {
  if (/^\s*[{[]/.test(text)) return fromJson(text);
  const lines = text.split('\n').filter((line) => /^\s*[^#\s]/.test(line));
  if (lines.length === 0) throw new InputError('The file holds no input.');
  if (lines.every((line) => /^[^,;\t]*=/.test(line))) return parseInputList(lines.join('\n'));

  const table = new Table(text);
  const inputs = showingRows(table, () => fromTable(table));
  if (Object.keys(inputs).length === 0) throw new InputError('The file holds no input.');
  return inputs;
}

function isHeader(row: Row): boolean {
  const isNamed = indexOfHeading(row, NAME) >= 0 || indexOfHeading(row, INPUT) === 0;
  return row.cells.length > 1 && isNamed;
}

/** Of two columns, the heading of one is enough. */
function columnsOf({ header, columns }: Body) {
  const kept = columns.filter(({ heading }) => heading !== '');
  const [first, second] = kept;
  const input = kept.find((column) => column.isHeaded(INPUT));
  const names = kept.filter((column) => column.isHeaded(NAME));
  if (input && names.length === 1) return { name: names[0]!, input };
  if (first && second && kept.length === 2 && (!header || input || names.length > 0)) {
    const isSwapped = input === first || names[0] === second;
    return isSwapped ? { name: second, input: first } : { name: first, input: second };
  }
  throw new InputError('Give two columns, or head two of them "name" and "input".');
}

function fromTable(table: Table): Inputs {
  const body = new Body(table, isHeader, { mixesWords: true });
  const { name, input } = columnsOf(body);
  const nameIn = nameReader(name.cells);
  const [numberIn] = body.numbersIn([input]);
  const rows = [...body.rows()].filter(({ cells }) => cells[input.index]);
  const areNumbers =
    2 * rows.filter((row) => Number.isFinite(numberIn!(row))).length >= rows.length;
  return inputsOf(
    rows.map((row) => {
      const [node, cell] = [nameIn(row.cells[name.index] ?? ''), row.cells[input.index]!];
      if (!node) throw faultAt(row.line, 'The input has no name of a node.');
      if (Number.isFinite(numberIn!(row))) return [node, numberIn!(row)];
      const isBrokenNumber = areNumbers && (/\d/.test(cell) || standsForNoValue(cell));
      if (!isBrokenNumber && !SPREADSHEET_ERROR.test(cell)) return [node, inputOf(cell)];
      throw faultAt(
        row.line,
        `"${cell}" is not a number. Mend the cell, or empty it. To give it as text, use a JSON file.`,
      );
    }),
  );
}

function fromJson(text: string): Inputs {
  const { data } = z.record(z.string(), inputSchema.nullable()).safeParse(parseLenientJson(text));
  if (!data)
    throw new InputError('Give an object of names and inputs, as in {"0": 1, "lab": "red"}.');
  return inputsOf(
    Object.entries(data).flatMap(([name, input]) =>
      input === null ? [] : [[name, input] as const],
    ),
  );
}
