import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { Refusal } from '../../../shared/refusal.ts';

export function chooseFormat<Format>(formats: Map<string, Format>, ending: string): Format {
  const format = formats.get(ending);
  if (format) return format;
  const endings = [...formats.keys()].join(', ');
  throw new Refusal(404, `There is no format "${ending}". Choose from ${endings}.`);
}

function sendFile(response: Response, fileName: string, mediaType: string, path: string) {
  const download = response.attachment(fileName).type(`${mediaType}; charset=utf-8`);
  return pipeline(createReadStream(path), download);
}

/** Sends what `write` puts in a file. Once a download has begun, a fault could only be shown by cutting it off. */
export async function sendExport(
  response: Response,
  fileName: string,
  mediaType: string,
  write: (path: string) => Promise<void>,
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'beeproom-'));
  try {
    await write(join(folder, 'export'));
    await sendFile(response, fileName, mediaType, join(folder, 'export'));
  } finally {
    await rm(folder, { recursive: true });
  }
}

export function sendRecords(response: Response, id: string, path: string): Promise<void> {
  return sendFile(response, `${id}.jsonl`, 'application/x-ndjson', path);
}
