import { closeSync, createReadStream, openSync, writeFileSync } from 'node:fs';
import { InputError } from '../../../shared/input-error.ts';
import { explainFileError } from './file-error.ts';

const MAX_LINE_CHARACTERS = 50_000_000;

/** Windows PowerShell saves a download as UTF-16, with a byte-order mark. */
function decoderFor([first, second]: Buffer) {
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le');
  return new TextDecoder(first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8');
}

/** Only the last line can lack its ending. */
export async function* linesOf(path: string): AsyncGenerator<{ text: string; ended: boolean }> {
  let decoder: ReturnType<typeof decoderFor> | undefined;
  let rest = '';
  try {
    for await (const chunk of createReadStream(path)) {
      decoder ??= decoderFor(chunk);
      const lines = decoder.decode(chunk, { stream: true }).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      for (const text of lines) yield { text, ended: true };
      if (rest.length > MAX_LINE_CHARACTERS) {
        throw new InputError(`${path}: A line is too long for a recording.`);
      }
    }
  } catch (error) {
    throw explainFileError(error, path);
  }
  yield { text: rest, ended: false };
}

/** Undefined if the text is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * Each record reaches the operating system at once, so a killed server loses none. After a failed
 * write nothing more is added: the file then ends in a torn line at worst.
 */
export function appender(
  path: string,
  onFailure: (error: NodeJS.ErrnoException) => void,
): (record: { type: string }) => void {
  let file: number | undefined;
  let failed = false;
  return (record) => {
    try {
      if (failed) return;
      file ??= openSync(path, 'a');
      writeFileSync(file, `${JSON.stringify(record)}\n`);
    } catch (error) {
      failed = true;
      onFailure(error as NodeJS.ErrnoException);
    } finally {
      if (record.type === 'end' && file !== undefined) closeSync(file);
    }
  };
}
