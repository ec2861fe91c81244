import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { Refusal } from '../../../shared/refusal.ts';

export function chooseFormat<Format>(formats: Map<string, Format>, ending: string): Format {
  const format = formats.get(ending);
  if (format) return format;
  const endings = [...formats.keys()].join(', ');
  throw new Refusal(404, `There is no format "${ending}". Choose from ${endings}.`);
}

export function sendDownload(
  response: Response,
  fileName: string,
  mediaType: string,
  content: AsyncIterable<unknown> | string[],
): Promise<void> {
  return pipeline(content, response.attachment(fileName).type(`${mediaType}; charset=utf-8`));
}

export function sendRecords(response: Response, id: string, path: string): Promise<void> {
  return sendDownload(response, `${id}.jsonl`, 'application/x-ndjson', createReadStream(path));
}
