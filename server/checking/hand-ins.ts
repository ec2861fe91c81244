import { existsSync } from 'node:fs';
import { algorithms } from '../../shared/beeping/algorithms/registry.ts';
import { InputError } from '../../shared/input-error.ts';
import { loadAlgorithm } from '../formats/algorithms/load.ts';
import { algorithmsAmong, filesIn, imports, isSideFile, type Placed } from './algorithm-files.ts';
import type { Fence } from './fence.ts';
import { type Entry, readTree, realPathOf } from './file-tree.ts';
import { type Student, studentsOf } from './students.ts';
import { isUsable, unpack } from './unpack.ts';

/** One row of the results. With neither code nor an error, `file` is the name of a built-in algorithm. */
export interface HandIn {
  file: string;
  student?: string;
  /** `path` is the file itself, or its unpacked copy. */
  code?: { path: string; fence: Fence };
  /** Of files of the student's that were not checked, and might have been. */
  notes?: string[];
  /** Why there is nothing to check. */
  error?: string;
}

interface Setting {
  outFolder: string;
  /** The files of the lecturer's problem. They are no hand-ins, and all may import them. */
  problemFiles: readonly string[];
}

const MOST_NAMED = 5;

/**
 * Finds a hand-in for each algorithm, and one for each student who has none. It runs no file.
 * `passedOver` are the files that belong to no student.
 */
export async function handInsOf(
  choices: readonly string[],
  setting: Setting,
): Promise<{ handIns: HandIn[]; passedOver: string[] }> {
  const isBuiltIn = (choice: string) => algorithms.some(({ name }) => name === choice);
  const paths = distinct(
    choices.filter((choice) => !isBuiltIn(choice)),
    realPathOf,
  );
  const chosen: Entry[] = [];
  for (const path of paths) {
    if (path === 'auto') throw new InputError('auto only stands for levels or room. Check those.');
    // The loader has the words for a missing file, and suggests what may have been meant.
    if (!existsSync(path)) loadAlgorithm(path);
    chosen.push(await readTree(path, [setting.outFolder, ...setting.problemFiles]));
  }
  const students = studentsOf(chosen);
  const handIns = [
    ...choices.filter(isBuiltIn).map((file) => ({ file })),
    ...students.flatMap((student) => handInsBy(student, setting)),
  ];
  if (handIns.length === 0) throw new InputError(`${paths[0]} holds no .ts or .js file.`);
  const owned = new Set(students.flatMap(({ files }) => files.map(({ path }) => path)));
  const everyPath = chosen.flatMap((entry) => filesIn(entry)).map(({ path }) => path);
  return {
    handIns: distinct(handIns, ({ file }) => file),
    passedOver: everyPath.filter((path) => !owned.has(path)),
  };
}

function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const keys = items.map(keyOf);
  return items.filter((_, at) => keys.indexOf(keys[at]!) === at);
}

function handInsBy(student: Student, setting: Setting): HandIn[] {
  const failed = (error: string) => [{ file: student.path, student: student.name, error }];
  if (student.algorithms.length === 0) return failed(whyThereIsNone(student));
  try {
    const { pathOf, realPaths } = onDisk(student, setting.outFolder);
    const fence = { files: [...realPaths, ...setting.problemFiles], anyCode: student.isNamed };
    return student.algorithms.map((file) => ({
      file: file.path,
      student: student.name,
      code: { path: pathOf(file), fence },
      notes: notesOn(student),
    }));
  } catch (error) {
    return failed(`It could not be unpacked: ${(error as Error).message}.`);
  }
}

function onDisk({ files, algorithms, helpers }: Student, outFolder: string) {
  const readable = [...new Set([...files, ...helpers])].filter(({ text }) => text !== undefined);
  const needsCopy =
    !algorithms.every(isUsable) ||
    readable.some((file) => !isUsable(file) && algorithms.some((one) => imports(one, file)));
  if (!needsCopy) {
    const realPaths = readable.flatMap(({ realPath }) => realPath ?? []);
    return { pathOf: ({ path }: Placed) => path, realPaths };
  }
  // A student's tests are left out, since the lecturer's own test runner would find and run them.
  const work = readable.filter((file) => algorithms.includes(file) || !isSideFile(file));
  const { paths, realPaths } = unpack(work, outFolder);
  return { pathOf: (file: Placed) => paths.get(file)!, realPaths };
}

/** Undefined for a file that could be read. */
function whyUnread(file: Placed, { path }: Student): string | undefined {
  const name = file.path === path ? 'It' : file.name;
  if (file.fault) return `${name} could not be read: ${file.fault.replace(/\.$/, '')}.`;
  if (!/\.(rar|7z|gz|bz2|xz)$/i.test(file.name)) return undefined;
  return `${name} is an archive, but no zip or tar. Unpack it, and check again.`;
}

function notesOn(student: Student): string[] {
  const others = student.files.filter((file) => !student.algorithms.includes(file));
  const notes = others.flatMap((file) => {
    if (
      algorithmsAmong([file]).length === 0 ||
      student.algorithms.some((one) => imports(one, file))
    ) {
      return whyUnread(file, student) ?? [];
    }
    return `${file.path} was not checked, since it looks like a test or a compiled copy.`;
  });
  return notes.slice(0, MOST_NAMED);
}

function whyThereIsNone(student: Student): string {
  const { files } = student;
  const unread = files.map((file) => whyUnread(file, student)).find(Boolean);
  if (unread || files.length === 0) return unread ?? 'It is empty.';
  const names = files.slice(0, MOST_NAMED).map(({ name }) => name);
  const others = files.length > MOST_NAMED ? ` and ${files.length - MOST_NAMED} more` : '';
  return `It holds no algorithm. There is no code that calls defineAlgorithm in ${names.join(', ')}${others}.`;
}
