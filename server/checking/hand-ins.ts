import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { algorithms } from '../../shared/algorithms/registry.ts';
import { InputError } from '../../shared/input-error.ts';
import { type Bundle, bundleFile } from '../formats/algorithms/bundle.ts';
import { ALGORITHM_FILE, loadAlgorithm } from '../formats/algorithms/load.ts';

/** One algorithm to check. With neither a bundle nor an error, `file` is the name of a built-in one. */
export interface HandIn {
  file: string;
  bundle?: Bundle;
  /** Why it could not be bundled. */
  error?: string;
}

const NO_HAND_IN = /^\.|^node_modules$|^__MACOSX$|\.(test|spec|d)\.\w+$/;

/** Bundles files, and those in folders, without running any. `others` are known to be no hand-ins. */
export function handInsOf(choices: readonly string[], others: readonly string[]): HandIn[] {
  const handIns = choices.flatMap((choice) => {
    if (algorithms.some(({ name }) => name === choice)) return { file: choice };
    if (choice === 'auto') {
      throw new InputError('auto only stands for levels or room. Check those.');
    }
    // The loader has the words for a missing file, and suggests what may have been meant.
    if (!existsSync(choice)) loadAlgorithm(choice);
    return statSync(choice).isDirectory() ? inFolder(choice, others) : bundled(choice);
  });
  return handIns.filter(
    ({ file }, at) => handIns.findIndex((one) => resolve(one.file) === resolve(file)) === at,
  );
}

/** As a bundle names its inputs: behind any symbolic link, if that leads somewhere. */
function realPath(file: string): string {
  return existsSync(file) ? realpathSync(file) : resolve(file);
}

function inFolder(folder: string, others: readonly string[]): HandIn[] {
  const excluded = others.map(realPath);
  const found = filesUnder(folder)
    .filter((file) => !excluded.includes(realPath(file)))
    .map(bundled);
  const imported = new Set(
    found.flatMap(
      ({ file, bundle }) => bundle?.inputs.filter((input) => input !== realPath(file)) ?? [],
    ),
  );
  const isHelper = ({ file }: HandIn) =>
    imported.has(realPath(file)) && !/\bdefineAlgorithm\s*[(<]/.test(readFileSync(file, 'utf8'));
  if (found.length === 0) throw new InputError(`${folder} holds no .ts or .js file.`);
  return found.filter((handIn) => !isHelper(handIn));
}

function filesUnder(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => !NO_HAND_IN.test(name),
  );
  return entries
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
    .flatMap((entry) => {
      // Forward slashes work on every system, so reports and commands read the same on all.
      const path = join(folder, entry.name).replaceAll(sep, '/');
      if (entry.isDirectory()) return filesUnder(path);
      return ALGORITHM_FILE.test(entry.name) ? path : [];
    });
}

function bundled(file: string): HandIn {
  try {
    return { file, bundle: bundleFile(file) };
  } catch (error) {
    return { file, error: (error as Error).message };
  }
}
