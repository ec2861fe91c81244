import { existsSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { decodeText } from '../../../shared/formats/files/decode-text.ts';
import { parseLenientJson } from '../../../shared/formats/files/lenient-json.ts';
import { tableOf } from '../../../shared/formats/graphs/rows.ts';
import { InputError } from '../../../shared/input-error.ts';
import {
  type Inputs,
  inputOf,
  inputSchema,
  inputsOf,
  parseInputList,
} from '../../../shared/model/inputs.ts';
import { explainFileError } from '../files/file-error.ts';
import { unpacked } from '../files/gunzip.ts';

const MAX_BYTES = 100_000_000;
/** A title may stand above the header. */
const MOST_HEADER_ROWS = 3;
const HEADING = /^(node|name|id|vertex)([ _-]?(name|id))?$/i;

/** `source` is a list such as `0=1,lab=red`, or else names the file at `path`. */
export function loadInputs(source: string, path = source): Inputs {
  if (source.includes('=') && !existsSync(path)) return parseInputList(source);
  try {
    return inputsIn(decodeText(unpacked(readFileSync(path), MAX_BYTES), []));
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

  const { rows } = tableOf(text);
  const headerAt = rows
    .slice(0, MOST_HEADER_ROWS)
    .findIndex(({ cells }) => HEADING.test(cells[0] ?? ''));
  if (headerAt < 0 && /^inputs?$/i.test(rows[0]?.cells[0] ?? '')) {
    throw new InputError(
      'Put the names of the nodes in the first column, and their inputs in the second.',
    );
  }
  const inputs = inputsOf(
    rows.slice(headerAt + 1).flatMap(({ line, cells: [name = '', value = '', ...more] }) => {
      if (name === '' || more.some(Boolean)) {
        throw new InputError(`line ${line}: Give two columns: a node's name, and its input.`);
      }
      // In a table, a comma inside a cell is a decimal comma.
      return value === ''
        ? []
        : [[name, inputOf(value.replace(/^(-?\d+),(\d+)$/, '$1.$2'))] as const];
    }),
  );
  if (Object.keys(inputs).length === 0) throw new InputError('The file holds no input.');
  return inputs;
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
