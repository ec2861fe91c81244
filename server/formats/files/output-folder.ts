import { access, constants, mkdir } from 'node:fs/promises';
import { InputError } from '../../../shared/input-error.ts';

/** Fails before the trials, and not after them. */
export async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (cause) {
    throw new InputError(`Cannot write into ${folder}. Choose another --out.`, { cause });
  }
}
