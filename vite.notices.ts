import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin, Rolldown } from 'vite';

const PACKAGE_FOLDER = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/;
/** A heading, and all up to the next. */
const README_SECTION = /^(?:#+ *licen[sc]e.*|licen[sc]e.*\r?\n[-=]+)\r?\n((?:(?!^#+ )[\s\S])*)/im;

/** Some packages have their licence only in their README. */
function licenceIn(folder: string): string | undefined {
  const read = (name: RegExp) => {
    const file = readdirSync(folder).find((one) => name.test(one));
    return file && readFileSync(join(folder, file), 'utf8');
  };
  const text = read(/^(licen[sc]e|copying)/i) ?? README_SECTION.exec(read(/^readme/i) ?? '')?.[1];
  return text?.trim();
}

export function modulesIn(files: (Rolldown.OutputChunk | Rolldown.OutputAsset)[]): string[] {
  return files.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
}

/** The copyright notice and licence of each package that these modules come from. */
export function noticesFor(modules: string[], subject = 'This page'): string {
  const folders = new Set(
    modules.flatMap((id) => PACKAGE_FOLDER.exec(id.replaceAll('\\', '/'))?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, author, license } = JSON.parse(
      readFileSync(join(folder, 'package.json'), 'utf8'),
    );
    // A few packages come with no licence text at all.
    const fromManifest = `Copyright ${author?.name ?? author ?? `the authors of ${name}`}. Licence: ${license}.`;
    return `${name} ${version}\n\n${licenceIn(folder) ?? fromManifest}`;
  });
  return [`${subject} includes the following software.`, ...notices].join('\n\n----------\n\n');
}

/** Writes `notices.txt` for the served pages. A worklet is bundled apart, so it has a plugin of its own. */
export function servedNotices(): { forWorklets(): Plugin; forPages: Plugin } {
  const ofWorklets: string[] = [];
  return {
    forWorklets: () => ({
      name: 'worklet-notices',
      generateBundle(_, files) {
        ofWorklets.push(...modulesIn(Object.values(files)));
      },
    }),
    forPages: {
      name: 'notices',
      generateBundle(_, files) {
        const source = noticesFor([...ofWorklets, ...modulesIn(Object.values(files))]);
        this.emitFile({ type: 'asset', fileName: 'notices.txt', source });
      },
    },
  };
}
