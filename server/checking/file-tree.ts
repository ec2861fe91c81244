import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import { decodeText } from '../../shared/files/text/decode-text.ts';
import { oneLine } from '../../shared/plain-text.ts';
import { ARCHIVE, entriesOf } from '../formats/files/archive.ts';
import { LITTER, mayHoldCode } from './file-names.ts';

/** A file, or a folder or an archive with what it holds. */
export interface Entry {
  name: string;
  /** As the lecturer knows it, with forward slashes. An archive counts as a folder. */
  path: string;
  children?: Entry[];
  /** Of a file that may be code, or JSON that code imports. */
  text?: string;
  /** Only if the bundler can read the file where it is. */
  realPath?: string;
  /** Why it could not be read. */
  fault?: string;
}

const MOST_TEXT_BYTES = 1e6;
/** For a student's archive, with those inside it. The class's own archive has no limit. */
const ARCHIVE_LIMITS = { bytes: 500e6, textBytes: 20e6, depth: 4 };

type Allowance = typeof ARCHIVE_LIMITS;

/** It ends the whole of a student's archive, and not just the one inside that has met it. */
class OverLimit extends Error {}

/** Reads what the lecturer has named. Whatever cannot be read has its `fault`, and stops nothing else. */
export function readTree(path: string, leftOut: readonly string[]): Promise<Entry> {
  const entry = {
    name: basename(resolve(path)),
    path: path.replaceAll(sep, '/').replace(/(.)\/+$/, '$1'),
  };
  return fromDisk(entry, Buffer.from(path), { depth: 0, leftOut: leftOut.map(realPathOf) });
}

export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** The place is in bytes, since a name need not be UTF-8. */
function fromDisk(entry: Entry, place: Buffer, walk: { depth: number; leftOut: string[] }) {
  return withFault(entry, async () => {
    const stats = statSync(place);
    if (stats.isDirectory()) return { children: await inFolder(entry, place, walk) };
    if (!stats.isFile()) return {};
    if (ARCHIVE.test(entry.name)) {
      const allowance = walk.depth === 0 ? undefined : { ...ARCHIVE_LIMITS };
      return { children: await inArchive(entry, readFileSync(place), allowance) };
    }
    if (!isText(entry.name)) return {};
    requireSmall(stats.size);
    const bytes = readFileSync(place);
    const isUtf16 = bytes.includes(0);
    const isNamedPlainly = place.equals(Buffer.from(oneLine(place.toString())));
    const realPath = isNamedPlainly && !isUtf16 ? realpathSync(place) : undefined;
    return { text: decodeText(bytes), realPath };
  });
}

async function inFolder(folder: Entry, place: Buffer, walk: { depth: number; leftOut: string[] }) {
  const children: Entry[] = [];
  const listed: Dirent<Buffer>[] = readdirSync(place, { withFileTypes: true, encoding: 'buffer' });
  for (const found of listed) {
    const child = childOf(folder, decodeText(found.name));
    const childPlace = Buffer.concat([place, Buffer.from(sep), found.name]);
    if (LITTER.test(child.name) || walk.leftOut.includes(realPathOf(String(childPlace)))) continue;
    // The lecturer may have linked a student's folder. A student's own link could lead anywhere.
    if (found.isSymbolicLink() && walk.depth > 0)
      children.push({ ...child, fault: 'it is a link' });
    else children.push(await fromDisk(child, childPlace, { ...walk, depth: walk.depth + 1 }));
  }
  return sorted(children);
}

async function inArchive(archive: Entry, content: Buffer, allowance?: Allowance): Promise<Entry[]> {
  const root: Entry = { ...archive, children: [] };
  if (allowance) spend(allowance, 'depth', 1);
  for await (const { path, bytes, read } of entriesOf(archive.name, content)) {
    if (allowance) spend(allowance, 'bytes', bytes);
    const steps = path.split('/').filter((step) => !['', '.', '..'].includes(step));
    const litterAt = steps.findIndex((step) => LITTER.test(step));
    const isFile = litterAt < 0 && !path.endsWith('/');
    const name = isFile ? steps.pop() : undefined;
    const folder = steps.slice(0, litterAt < 0 ? undefined : litterAt).reduce(subfolderOf, root);
    if (name === undefined) continue;

    const file = childOf(folder, name);
    async function contents(): Promise<Partial<Entry>> {
      if (ARCHIVE.test(file.name)) {
        if (bytes > ARCHIVE_LIMITS.bytes) throw overLimit();
        return {
          children: await inArchive(file, await read(), allowance ?? { ...ARCHIVE_LIMITS }),
        };
      }
      if (!isText(file.name)) return {};
      requireSmall(bytes);
      if (allowance) spend(allowance, 'textBytes', bytes);
      return { text: decodeText(await read()) };
    }
    folder.children!.push(await withFault(file, contents, allowance !== undefined));
  }
  if (allowance) allowance.depth++;
  return sortedThroughout(root.children!);
}

function spend(allowance: Allowance, what: keyof Allowance, amount: number): void {
  allowance[what] -= amount;
  if (allowance[what] < 0) throw overLimit();
}

function overLimit(): OverLimit {
  const { bytes, textBytes, depth } = ARCHIVE_LIMITS;
  return new OverLimit(
    `it holds over ${bytes / 1e6} MB, over ${textBytes / 1e6} MB of code, or archives over ${depth} deep`,
  );
}

async function withFault(
  entry: Entry,
  read: () => Promise<Partial<Entry>>,
  passesOnLimits = false,
): Promise<Entry> {
  try {
    return { ...entry, ...(await read()) };
  } catch (error) {
    if (passesOnLimits && error instanceof OverLimit) throw error;
    return { ...entry, fault: (error as Error).message };
  }
}

function isText(name: string): boolean {
  return mayHoldCode(name) || name.endsWith('.json');
}

function requireSmall(bytes: number): void {
  if (bytes > MOST_TEXT_BYTES) throw new Error(`it is over ${MOST_TEXT_BYTES / 1e6} MB`);
}

function childOf(folder: Entry, name: string): Entry {
  return { name, path: folder.path === '.' ? name : `${folder.path}/${name}` };
}

function subfolderOf(folder: Entry, name: string): Entry {
  const known = folder.children!.findLast((child) => child.name === name && child.children);
  if (known) return known;
  const made = { ...childOf(folder, name), children: [] };
  folder.children!.push(made);
  return made;
}

const inHumanOrder = new Intl.Collator('en', { numeric: true }).compare;

function sorted(entries: Entry[]): Entry[] {
  return entries.sort((a, b) => inHumanOrder(a.name, b.name));
}

function sortedThroughout(entries: Entry[]): Entry[] {
  for (const { children } of entries) if (children) sortedThroughout(children);
  return sorted(entries);
}
