import { algorithmsAmong, filesIn, imports, isSideFile, type Placed } from './algorithm-files.ts';
import { CODE_FILE, PAPERWORK, PROJECT_FOLDER, PROSE, platformNameOf } from './file-names.ts';
import type { Entry } from './file-tree.ts';

/** One person or group, and what they have handed in. */
export interface Student {
  name: string;
  /** Their folder, archive or file. */
  path: string;
  files: Placed[];
  /** Those of the files that are to be checked. */
  algorithms: Placed[];
  /** Files of the class that are nobody's algorithm, which all may import. */
  helpers: Placed[];
  /** The lecturer has named this very file. */
  isNamed?: boolean;
}

/** A folder that is made up of what a platform has named after one student. */
type Gathered = Entry & { isGathered?: true };

/** Tells the students apart in what the lecturer has named. */
export function studentsOf(chosen: readonly Entry[]): Student[] {
  const [only] = chosen;
  if (chosen.length === 1 && only!.children && !platformNameOf(only!.name)) return inClass(only!);
  return byStudent(chosen).flatMap((entry) => {
    if (!entry.children) return { ...alone(filesIn(entry)[0]!, []), isNamed: true };
    const isSection = !entry.isGathered && personalIn(entry).filter(holdsAlgorithm).length > 1;
    return isSection ? inClass(entry) : inFolder(entry, []);
  });
}

/** Each folder or archive is a student, and so is each loose file that is no helper. */
function inClass(folder: Entry): Student[] {
  const entries = byStudent(folder.children!);
  const personal = entries.filter(isPersonal);
  const loose = entries.filter((entry) => !isPersonal(entry)).flatMap((entry) => filesIn(entry));
  const everyFile = [...loose, ...personal.flatMap((entry) => filesIn(entry))];
  const algorithms = algorithmsAmong(loose);
  const helpers = loose.filter((file) => file.text !== undefined && !algorithms.includes(file));
  const strays = loose.filter(
    (file) =>
      file.steps.length === 1 &&
      !algorithms.includes(file) &&
      !isSideFile(file) &&
      !PAPERWORK.test(file.name) &&
      !(PROSE.test(file.name) && algorithms.length === 0) &&
      !everyFile.some((other) => imports(other, file)) &&
      !algorithms.some((algorithm) => isSameStudents(file, algorithm)),
  );

  const isWrapper = personal.length === 1 && !personal[0]!.isGathered && algorithms.length === 0;
  if (isWrapper && strays.length === 0) {
    const inner = inClass(personal[0]!);
    return inner.length > 1 ? inner : [inFolder(personal[0]!, helpers)];
  }
  const looseCode = [...algorithms, ...strays.filter(({ name }) => CODE_FILE.test(name))];
  const isOneProject =
    algorithms.length > 0 &&
    looseCode.filter(({ steps }) => steps.length === 1).length <= 1 &&
    !personal.some((entry) => entry.isGathered || holdsAlgorithm(entry));
  if (isOneProject) return [inFolder(folder, [])];

  const students = [
    ...loose
      .filter((file) => algorithms.includes(file) || strays.includes(file))
      .map((file) => alone(file, helpers)),
    ...personal.map((entry) => inFolder(entry, helpers.filter(isCode))),
  ];
  const placeOf = ({ path }: Student) => entries.findIndex((entry) => entry.path === path);
  return students.sort((a, b) => placeOf(a) - placeOf(b));
}

function inFolder(folder: Entry, helpers: Placed[]): Student {
  const files = filesIn(folder);
  return {
    name: folder.name,
    path: folder.path,
    files,
    algorithms: algorithmsAmong(files),
    helpers,
  };
}

/** A file of code is checked whatever it holds, so that its row names the line of a mistake. */
function alone(file: Placed, helpers: Placed[]): Student {
  const files = [file];
  const algorithms = isCode(file) ? files : algorithmsAmong(files);
  return { name: file.name, path: file.path, files, algorithms, helpers };
}

function isCode({ name, text }: Placed): boolean {
  return text !== undefined && CODE_FILE.test(name);
}

/** As `ada.pdf` is beside `ada.ts`. */
function isSameStudents(a: Placed, b: Placed): boolean {
  const stemOf = ({ name }: Placed) => name.replace(/\.\w+$/, '');
  return stemOf(a) === stemOf(b) && (!CODE_FILE.test(a.name) || a.name.endsWith('js'));
}

function isPersonal({ name, children }: Entry): boolean {
  return children !== undefined && !PROJECT_FOLDER.test(name);
}

function personalIn(folder: Entry): Gathered[] {
  return byStudent(folder.children!).filter(isPersonal);
}

function holdsAlgorithm(folder: Entry): boolean {
  return algorithmsAmong(filesIn(folder)).length > 0;
}

/** Puts what Moodle or Canvas has named after one student into a folder, under its own name. */
function byStudent(entries: readonly Entry[]): Gathered[] {
  const gathered = new Map<string, Gathered>();
  return entries.flatMap((entry) => {
    const named = platformNameOf(entry.name);
    if (!named) return entry;
    // Where a file is, its imports would not find its student's other files.
    const own = { ...entry, name: named.ownName, realPath: undefined };
    const known = gathered.get(named.student);
    if (known) {
      known.children!.push(own);
      return [];
    }
    const folder: Gathered = {
      name: named.student,
      path: entry.path,
      children: [own],
      isGathered: true,
    };
    gathered.set(named.student, folder);
    return folder;
  });
}
