import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { parseDocument } from 'yaml';
import { z } from 'zod';
import { type Profile, profileSchema, profiles } from '../shared/acoustics/profile.ts';
import { InputError } from '../shared/input-error.ts';
import { explainFileError } from './file-error.ts';

export const PROFILE_CHOICES = `${Object.keys(profiles).join(', ')}, or a JSON or YAML file`;

/** A built-in profile by name, or a file of one. What the file leaves out is as in `audible`. */
export async function loadProfile(nameOrPath: string): Promise<Profile> {
  const builtIn = Object.values(profiles).find(({ name }) => name === nameOrPath);
  if (builtIn) return builtIn;
  if (!existsSync(nameOrPath)) {
    throw new InputError(`There is no profile "${nameOrPath}". Give ${PROFILE_CHOICES}.`);
  }
  const invalid = (why: string) => new InputError(`${nameOrPath} is not a valid profile:\n${why}`);
  const document = parseDocument(
    await readFile(nameOrPath, 'utf8').catch((error) =>
      Promise.reject(explainFileError(error, nameOrPath)),
    ),
  );
  if (document.errors[0]) throw invalid(document.errors[0].message);
  const defaults = {
    ...profiles.audible,
    name: basename(nameOrPath, extname(nameOrPath)).slice(0, 40),
  };
  const parsed = z
    .looseObject({})
    .transform((fields): unknown => ({ ...defaults, ...fields }))
    .pipe(profileSchema)
    .safeParse(document.toJS());
  if (!parsed.success) throw invalid(z.prettifyError(parsed.error));
  return parsed.data;
}
