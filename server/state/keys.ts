import { createHash, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { parseJson } from '../../shared/files/text/lines.ts';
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

export function drawKeys(codeLength: number): Keys {
  return { hostKey: randomBytes(24).toString('hex'), code: letters(codeLength), pass: letters(12) };
}

/** A room's keys live in its folder, so that its links outlast a restart. Undefined if it has none. */
export function readKeys(folder: string): Promise<Keys | undefined> {
  return readSecret(join(folder, 'keys.json'), keysSchema, 'a new host key and room code');
}

export function writeKeys(folder: string, keys: Keys): Promise<void> {
  return writeSecret(join(folder, 'keys.json'), JSON.stringify(keys));
}

/** The key that makes rooms. Lecturers type it, so it has only letters, in groups. */
export async function loadCreateKey(dataFolder: string): Promise<string> {
  const path = join(dataFolder, 'create-key.json');
  const stored = await readSecret(path, z.object({ createKey: z.string().min(16) }), 'a new key');
  if (stored) return stored.createKey;
  const createKey = Array.from({ length: 4 }, () => letters(5)).join('-');
  await writeSecret(path, JSON.stringify({ createKey }));
  return createKey;
}

async function readSecret<Secret>(path: string, schema: z.ZodType<Secret>, ifDeleted: string) {
  const text = await readFile(path, 'utf8').catch(({ code }) => {
    // New keys in place of unreadable ones would silently void the links that people hold.
    if (code !== 'ENOENT') throw new Error(`Cannot read ${path} (${code}). Check who owns it.`);
  });
  if (text === undefined) return undefined;
  const { data } = schema.safeParse(parseJson(text));
  if (!data) throw new Error(`${path} is damaged. Delete it to get ${ifDeleted}.`);
  return data;
}

/** A code or a key of letters as it was meant, in whatever case and spacing it was typed. */
export function asMeant(typed: string): string {
  return typed.replace(/\s/g, '').toUpperCase();
}

export function isSecret(offered: unknown, secret: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return typeof offered === 'string' && timingSafeEqual(digest(offered), digest(secret));
}
