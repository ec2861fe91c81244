/** What the name of a file or folder in a class says about it. */

/** What tools leave beside a person's work. It is never opened. */
export const LITTER = /^\.|^(node_modules|__MACOSX|Thumbs\.db|desktop\.ini)$/i;

/** A part of a project, and so no student's folder. */
export const PROJECT_FOLDER = /^(src|lib|docs?|scripts|tests?|__tests__|dist|build|out|coverage)$/i;

/** Holds tests or compiled copies, which may define algorithms too. */
export const SIDE_FOLDER = /^(tests?|__tests__|dist|build|out|coverage)$/i;
export const SIDE_FILE = /\.(test|spec|d|config)\.\w+$|^(readme|licen[cs]e)\b/i;

/** Loose in a class's folder, these are the lecturer's own, such as a list of grades. */
export const PAPERWORK = /\.(csv|xlsx?|ods|jsonl?|ya?ml|toml|lock|log|sh)$|^notes\.|^index\.html$/i;

/** So are these, unless students have handed in loose files. */
export const PROSE = /\.(md|txt)$/i;

export const CODE_FILE = /\.[cm]?[jt]sx?$/i;

/** Mail and upload forms refuse scripts, so students hand them in as `.txt`, or with no ending. */
export function mayHoldCode(name: string): boolean {
  return CODE_FILE.test(name) || /\.txt$|^[^.]+$/i.test(name);
}

/** The name under which the bundler takes it for code: `MINE.TS` and `MINE.ts.txt` are `MINE.ts`. */
export function codeNameOf(name: string): string {
  const bare = name.replace(/\.txt$/i, '');
  const ending = /\.(m?[jt]s|cjs)$/i.exec(bare)?.[0].toLowerCase() ?? '.ts';
  return bare.replace(CODE_FILE, '') + ending;
}

/** Canvas numbers a file that is handed in again, and a browser one that is downloaded again. */
export function withoutCopyNumber(name: string): string {
  return name.replace(/(-\d+| ?\(\d+\))+(?=\.\w+$)/, '');
}

const MOODLE = /^(.+?_\d+)_assign(?:submission|feedback)_[a-z]+(?:_(.*))?$/s;
const CANVAS = /^(\D.*?)(?:_late)?(_\d+)_(?:\d+_(.+)|((?:text|link)\.html))$/is;

/**
 * Moodle writes `Ada Byron_17_assignsubmission_file_mine.ts`, or a folder of that name without the
 * `mine.ts`. Canvas writes `byronada_LATE_17_503_mine.ts`.
 */
export function platformNameOf(name: string): { student: string; ownName: string } | undefined {
  const moodle = MOODLE.exec(name);
  if (moodle) return { student: moodle[1]!, ownName: moodle[2] || 'submission' };
  const canvas = name.includes('.') && CANVAS.exec(name);
  return canvas ? { student: canvas[1]! + canvas[2], ownName: canvas[3] ?? canvas[4]! } : undefined;
}
