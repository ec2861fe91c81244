import { createHash, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { writeSecret } from '../formats/files/data-folder.ts';

const keysSchema = z.object({
  hostKey: z.string().min(16),
  /** Short enough to type, so guesses at it are rate-limited. */
  code: z.string().min(4),
  /** Follows the code in the QR code. It cannot be guessed, so it is never rate-limited. */
  pass: z.string().min(8),
});
export type Keys = z.infer<typeof keysSchema>;

/** No vowels, so no words; nothing that looks like a digit. */
const LETTERS = 'CDFHJKLMNPQRTVWX';

function letters(count: number): string {
  return Array.from({ length: count }, () => LETTERS[randomInt(LETTERS.length)]).join('');
}

/** The room's keys live in the data folder, so that its links outlast a restart. */
export async function loadKeys(dataFolder: string): Promise<Keys> {
  const path = join(dataFolder, 'keys.json');
  const text = await readFile(path, 'utf8').catch(({ code }) => {
    // New keys in place of unreadable ones would silently void the links that people hold.
    if (code !== 'ENOENT') throw new Error(`Cannot read ${path} (${code}). Check who owns it.`);
  });
  if (text !== undefined) return parseKeys(text, path);
  const keys = { hostKey: randomBytes(24).toString('hex'), code: letters(5), pass: letters(12) };
  await writeSecret(path, JSON.stringify(keys));
  return keys;
}

function parseKeys(text: string, path: string): Keys {
  try {
    return keysSchema.parse(JSON.parse(text));
  } catch {
    throw new Error(`${path} is damaged. Delete it to get a new host key and room code.`);
  }
}

export function isSecret(offered: unknown, secret: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return typeof offered === 'string' && timingSafeEqual(digest(offered), digest(secret));
}
