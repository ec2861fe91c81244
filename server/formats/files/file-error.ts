import { InputError } from '../../../shared/input-error.ts';

const CAUSES = new Map([
  ['ENOENT', 'There is no such file or folder. Check the path.'],
  ['ENOTDIR', 'Part of the path is not a folder. Check the path.'],
  ['EEXIST', 'A file is in the way of this folder.'],
  ['EISDIR', 'This is a folder. Name a file.'],
  ['EACCES', 'Permission was denied.'],
]);

/** Turns a failure that a wrong path explains into an InputError, and leaves any other as it is. */
export function explainFileError(error: unknown, path: string): unknown {
  const cause = CAUSES.get((error as NodeJS.ErrnoException).code ?? '');
  return cause ? new InputError(`${path}: ${cause}`) : error;
}
