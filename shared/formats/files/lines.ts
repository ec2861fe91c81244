import { InputError } from '../../input-error.ts';
import { type Decoder, TextDecoder } from './text-decoder.ts';

const MAX_LINE_CHARACTERS = 50_000_000;

export interface Line {
  text: string;
  /** Only the last line can lack its ending. */
  ended: boolean;
}

/** Windows PowerShell saves a download as UTF-16, with a byte-order mark. */
function decoderFor([first, second]: Uint8Array): Decoder {
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le');
  return new TextDecoder(first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8');
}

export async function* linesIn(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
): AsyncGenerator<Line> {
  let decoder: Decoder | undefined;
  let rest = '';
  for await (const chunk of chunks) {
    decoder ??= decoderFor(chunk);
    const lines = decoder.decode(chunk, { stream: true }).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    for (const text of lines) yield { text, ended: true };
    if (rest.length > MAX_LINE_CHARACTERS) {
      throw new InputError(`${fileName}: A line is too long for a recording.`);
    }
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
