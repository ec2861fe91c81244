import { CODE_FILE, codeNameOf, SIDE_FILE, SIDE_FOLDER, withoutCopyNumber } from './file-names.ts';
import type { Entry } from './file-tree.ts';

/** A file, with the names that lead to it from the class's folder, as its student gave them. */
export interface Placed extends Entry {
  steps: string[];
}

const DEFINES = /\bdefineAlgorithm\b/;
const EXPORTS_DEFAULT = /\bexport\s+default\b|\bas\s+default\b|\{\s*default\b|\bexports\.default\b/;
const PASSES_ON = /\bexport\s*\{\s*default\s*\}\s*from\b/;
const COMMENT = /^\s*\/\/.*|\/\*[\s\S]*?\*\//gm;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.[^'"\n]*)['"]/g;

export function filesIn(entry: Entry, above: readonly string[] = []): Placed[] {
  const steps = [...above, entry.name];
  return entry.children?.flatMap((child) => filesIn(child, steps)) ?? [{ ...entry, steps }];
}

const stemOf = (name: string) => codeNameOf(name).replace(CODE_FILE, '').toLowerCase();

/** By name alone. It is enough to tell an algorithm from its helpers, with none of them run. */
export function imports(file: Placed, other: Placed): boolean {
  const names = [other.name, withoutCopyNumber(other.name)].map(stemOf);
  if (names[0] === 'index') names.push(stemOf(other.steps.at(-2) ?? ''));
  const paths = [...(file.text ?? '').replace(COMMENT, '').matchAll(RELATIVE_IMPORT)].map(
    (match) => match[1]!,
  );
  return file !== other && paths.some((path) => names.includes(stemOf(path.split('/').at(-1)!)));
}

/**
 * Which of one person's files are algorithms, and not helpers, tests, settings or compiled copies.
 * The first `depth` steps lead to the person's folder.
 */
export function algorithmsAmong(files: readonly Placed[], depth = 1): Placed[] {
  const code = files.filter(
    (file) => file.text && !file.name.endsWith('.json') && !isSideFile(file),
  );
  const isAside = ({ steps }: Placed) =>
    steps.slice(depth, -1).some((step) => SIDE_FOLDER.test(step));
  const found = algorithmsIn(code.filter((file) => !isAside(file)));
  return found.length > 0 ? found : algorithmsIn(code);
}

/** A test, a tool's settings or a README. Its name is not enough: `ada.d.ts` may be Ada D.'s work. */
export function isSideFile({ name, text = '' }: Placed): boolean {
  const isAlgorithm = CODE_FILE.test(name) && DEFINES.test(text) && EXPORTS_DEFAULT.test(text);
  return SIDE_FILE.test(name) && !isAlgorithm;
}

function algorithmsIn(files: readonly Placed[]): Placed[] {
  const defining = files.filter(({ text }) => DEFINES.test(text!));
  const exporting = files.filter(
    (file) =>
      EXPORTS_DEFAULT.test(file.text!) &&
      (defining.includes(file) ||
        (!PASSES_ON.test(file.text!) && defining.some((other) => imports(file, other)))),
  );
  // One that lacks its export is checked all the same, so that its row says so.
  const unexported = defining.filter(
    (file) =>
      !exporting.includes(file) &&
      CODE_FILE.test(file.name) &&
      !exporting.some((other) => imports(other, file)),
  );
  const found = files.filter((file) => exporting.includes(file) || unexported.includes(file));
  return found.filter((file) => !found.some((source) => isCompiledFrom(file, source)));
}

function isCompiledFrom(file: Placed, source: Placed): boolean {
  return file !== source && file.path === source.path.replace(/ts$/, 'js');
}
