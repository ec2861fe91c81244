import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { z } from 'zod';
import { suggest } from '../../../shared/files/text/suggest.ts';
import { InputError } from '../../../shared/input-error.ts';
import { type Profile, profileSchema, profiles } from '../../../shared/sound/beep/profile.ts';
import { SettingsFile } from './settings-file.ts';

export const PROFILE_CHOICES = `${Object.keys(profiles).join(', ')}, or a JSON or YAML file`;

/**
 * A built-in profile by name, or a file of one. What the file leaves out is as in `audible`.
 * If another file names it, the path starts from there.
 */
export async function loadProfile(nameOrPath: string, namedIn?: SettingsFile): Promise<Profile> {
  const builtIn = Object.values(profiles).find(({ name }) => name === nameOrPath);
  if (builtIn) return builtIn;
  const path = namedIn?.beside(nameOrPath) ?? nameOrPath;
  if (!existsSync(path)) {
    throw new InputError(
      `There is no profile "${nameOrPath}", and no such file. ${suggest(nameOrPath, Object.keys(profiles))}`,
    );
  }
  // A file's tones are played as it gives them, unless it allows longer ones.
  const defaults = {
    ...profiles.audible,
    longestToneMs: undefined,
    name: parse(path).name.slice(0, 40),
  };
  return (await SettingsFile.read(path, 'profile')).parse(
    z
      .looseObject({})
      .transform((fields): unknown => ({ ...defaults, ...fields }))
      .pipe(profileSchema),
  );
}
