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
  if (chosen.length === 1 && only!.children && !platformNameOf(only!.name)) {
    return inClass(only!, []);
  }
  const entries = byStudent(chosen);
  const named = entries.filter(({ children }) => !children).flatMap((file) => filesIn(file));
  return [
    ...named.map((file) => ({ ...alone(file, []), isNamed: true })),
    ...inFolders(
      entries.filter(({ children }) => children),
      [],
      [],
    ),
  ];
}

/** Each folder or archive is a student, and so is each loose file that is no helper or paperwork. */
function inClass(folder: Entry, above: readonly string[], inherited: Placed[] = []): Student[] {
  const personal = personalIn(folder);
  if (isProject(folder) && !personal.some(holdsAlgorithm))
    return [inFolder(folder, above, inherited)];

  const steps = [...above, folder.name];
  const loose = looseIn(folder, steps);
  const everyFile = filesIn(folder, above);
  const found = algorithmsAmong(loose, steps.length);
  const isHelper = (file: Placed) =>
    everyFile.some((other) => other.path !== file.path && imports(other, file));
  const isPaperwork = (file: Placed) =>
    file.steps.length > steps.length + 1 ||
    isSideFile(file) ||
    PAPERWORK.test(file.name) ||
    (PROSE.test(file.name) && found.length === 0) ||
    found.some((algorithm) => isReportOn(file, algorithm));
  const handedIn = loose.filter(
    (file) => found.includes(file) || !(isPaperwork(file) || isHelper(file)),
  );
  const helpers = [...inherited, ...loose.filter((file) => file.text && !handedIn.includes(file))];

  // An archive often has all in one folder. That is the class if it holds more than one student.
  const [wrapper] = personal;
  if (personal.length === 1 && handedIn.length === 0 && !wrapper!.isGathered) {
    const inner = inClass(wrapper!, steps, helpers.filter(isCode));
    if (inner.length > 1) return inner;
  }
  return [
    ...handedIn.map((file) => alone(file, helpers)),
    ...inFolders(personal, steps, helpers.filter(isCode)),
  ];
}

/** A folder of students' folders, such as a tutorial group, is a class of its own. */
function inFolders(folders: Gathered[], above: readonly string[], helpers: Placed[]): Student[] {
  const mayBeGroup = (folder: Gathered) =>
    !folder.isGathered &&
    !isProject(folder) &&
    algorithmsAmong(looseIn(folder, [])).length === 0 &&
    personalIn(folder).length > 1;
  const isSureGroup = (folder: Gathered) =>
    (!folder.isGathered && personalIn(folder).some(({ isGathered }) => isGathered)) ||
    (mayBeGroup(folder) && personalIn(folder).filter(holdsAlgorithm).length > 1);
  const areGroups = folders.length === 1 || folders.some(isSureGroup);
  return folders.flatMap((folder) => {
    if (!isSureGroup(folder) && !(areGroups && mayBeGroup(folder)))
      return inFolder(folder, above, helpers);
    // It may yet be one student's two versions, which share the code of a third folder.
    const steps = [...above, folder.name];
    const shared = personalIn(folder).filter((one) => !one.isGathered && !holdsAlgorithm(one));
    return inClass(folder, above, [
      ...helpers,
      ...shared.flatMap((one) => filesIn(one, steps)).filter(isCode),
    ]);
  });
}

function inFolder(folder: Entry, above: readonly string[], helpers: Placed[]): Student {
  const files = filesIn(folder, above);
  const algorithms = algorithmsAmong(files, above.length + 1);
  return { name: folder.name, path: folder.path, files, algorithms, helpers };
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
function isReportOn(file: Placed, algorithm: Placed): boolean {
  const stemOf = ({ name }: Placed) => name.replace(/\.\w+$/, '');
  return !isCode(file) && stemOf(file) === stemOf(algorithm);
}

/** One student's repository, unless its folders turn out to hold hand-ins. */
function isProject(folder: Entry): boolean {
  const names = folder.children!.map(({ name }) => name);
  const looseAlgorithms = algorithmsAmong(looseIn(folder, [])).filter(
    ({ steps }) => steps.length === 1,
  );
  const hasOwnWork =
    names.includes('src') || (names.includes('package.json') && looseAlgorithms.length === 1);
  return hasOwnWork && looseAlgorithms.length <= 1;
}

function isPersonal({ name, children }: Entry): boolean {
  return children !== undefined && !PROJECT_FOLDER.test(name);
}

function personalIn(folder: Entry): Gathered[] {
  return byStudent(folder.children!).filter(isPersonal);
}

/** The files that are in no student's folder. */
function looseIn(folder: Entry, steps: readonly string[]): Placed[] {
  const entries = byStudent(folder.children!).filter((entry) => !isPersonal(entry));
  return entries.flatMap((entry) => filesIn(entry, steps));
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
