import { getBOMEncoding, TextDecoder } from '@exodus/bytes/encoding-browser.js';
import { InputError } from '../../input-error.ts';

const MAX_LINE_CHARACTERS = 50_000_000;

export interface Line {
  text: string;
  /** Only the last line can lack its ending. */
  ended: boolean;
}

export async function* linesIn(
  chunks: AsyncIterable<Uint8Array>,
  fileName: string,
): AsyncGenerator<Line> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  for await (const chunk of chunks) {
    // Windows PowerShell saves a download as UTF-16.
    decoder ??= new TextDecoder(getBOMEncoding(chunk) ?? 'utf-8');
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
