import type { RunRecord } from '../../../shared/protocol/recording.ts';
import { request } from './api.ts';
import { Timeline } from './timeline.ts';

/** Keeps a tab's memory in bounds. The downloads hold the rest. */
export const MOST_LOADED_SLOTS = 20_000;

/** Whole lines only: a last line without its end was torn by a crash. */
async function* linesOf(response: Response): AsyncGenerator<string> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  try {
    let rest = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (rest + chunk.value).split('\n');
      rest = lines.pop()!;
      yield* lines;
    }
  } finally {
    await reader.cancel();
  }
}

export async function loadRecording(id: string): Promise<Timeline> {
  // The server checks the file for this answer, and names the line of any damage.
  await request('GET', `/runs/${id}`);
  let timeline: Timeline | undefined;
  for await (const line of linesOf(await request('GET', `/runs/${id}/recording`))) {
    const record: RunRecord = JSON.parse(line);
    if (record.type === 'header') timeline = new Timeline(record, MOST_LOADED_SLOTS);
    timeline?.add(record);
    if (timeline?.slots.length === MOST_LOADED_SLOTS) break;
  }
  if (!timeline) throw new Error('This recording is empty.');
  return timeline;
}
