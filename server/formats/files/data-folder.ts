import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

function unwritable(folder: string, { code }: NodeJS.ErrnoException): never {
  throw new Error(
    `Cannot write to the data folder ${folder} (${code}). Choose another with --data.`,
  );
}

/** Learns now, and not in mid-run, whether the folder takes recordings. */
export async function prepareDataFolder(dataFolder: string): Promise<void> {
  const probe = join(dataFolder, 'recordings', `.${process.pid}`);
  try {
    await mkdir(dirname(probe), { recursive: true });
    await writeFile(probe, '');
    await rm(probe);
  } catch (error) {
    unwritable(dataFolder, error as Error);
  }
}

/** Whole or not at all, and for the owner's eyes only. */
export async function writeSecret(path: string, text: string): Promise<void> {
  const draft = `${path}.${process.pid}`;
  try {
    await writeFile(draft, text, { mode: 0o600 });
    await rename(draft, path);
  } catch (error) {
    unwritable(dirname(path), error as Error);
  }
}

/** Why a record could not be written, as the start of a sentence. */
export function writeFailure({ code }: NodeJS.ErrnoException): string {
  if (code === 'EDQUOT') return "The room's share of the disk is used up";
  return code === 'ENOSPC' ? 'The disk is full' : `The data folder cannot be written (${code})`;
}
