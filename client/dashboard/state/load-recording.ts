import { parseRecording } from '../../../shared/files/recordings/parse.ts';
import { linesIn } from '../../../shared/files/text/lines.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { lastOf } from '../../../shared/lists.ts';
import { Playhead } from './playhead.ts';
import { Timeline } from './timeline.ts';

async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read())
      yield chunk.value;
  } finally {
    await reader.cancel();
  }
}

/** Gives a playhead at the last slot. Damage is an error that names the file and the line. */
export async function loadRecording(
  stream: ReadableStream<Uint8Array>,
  fileName: string,
): Promise<Playhead> {
  let timeline: Timeline | undefined;
  for await (const record of parseRecording(linesIn(chunksOf(stream), fileName), fileName)) {
    if (record.type === 'header') timeline = new Timeline(record, LIMITS.slotsInAPage);
    timeline!.add(record);
    if (timeline!.slots.length === LIMITS.slotsInAPage) break;
  }
  const playhead = new Playhead(timeline!);
  playhead.moveTo(lastOf(timeline!.slots));
  return playhead;
}
