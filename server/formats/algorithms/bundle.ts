import { createHash } from 'node:crypto';
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin, SourceMap } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import type * as Esbuild from 'esbuild';
import type { BundleModule } from '../../../shared/beeping/model/bundle.ts';
import type { AlgorithmSource } from '../../../shared/beeping/model/source.ts';
import { guard } from '../../../shared/files/algorithms/guard.ts';
import { InputError } from '../../../shared/input-error.ts';
import { explainFileError } from '../files/file-error.ts';

/** An algorithm file and its imports as plain data, which can go to a thread or a phone. */
export interface Bundle extends AlgorithmSource {
  /** A function expression of the type `BundleModule`. */
  code: string;
  notes: string[];
  /** The paths that it was made from. */
  inputs: string[];
  /** Their texts, by the names in `places`. */
  texts: Record<string, string>;
}

const MOST_BUILDS = 5;
/** What a package leaves out in a browser, as seedrandom does Node's crypto, imports of a data: URL, and our own entry. */
const NOT_A_FILE = /^(\(disabled\):|<data:|<stdin>$)/;

type Built = Esbuild.BuildResult<{ write: false; metafile: true }>;

/** Loaded late, so that commands which meet no file start without it. */
const esbuild = (): typeof Esbuild => createRequire(import.meta.url)('esbuild');

/** A save during a build would put old code under a new hash. So the hash is taken before and after. */
export function bundleFile(path: string): Bundle {
  try {
    let hashBefore = hashOf([path]);
    for (let tries = 0; tries < MOST_BUILDS; tries++) {
      const bundle = bundleOf(esbuild().buildSync(optionsFor(path)), path);
      if (bundle.hash === hashBefore) return bundle;
      hashBefore = bundle.hash;
    }
  } catch (error) {
    throw explain(error, path);
  }
  throw new InputError(`${path} keeps changing while it is read. Try again once it is saved.`);
}

/** The same through a plugin, which may refuse an import. */
export async function bundleThrough(plugin: Esbuild.Plugin, path: string): Promise<Bundle> {
  try {
    return bundleOf(await esbuild().build({ ...optionsFor(path), plugins: [plugin] }), path);
  } catch (error) {
    throw explain(error, path);
  } finally {
    await esbuild().stop();
  }
}

function bundleOf({ outputFiles, metafile }: Built, path: string): Bundle {
  const file = basename(path);
  const inputs = Object.keys(metafile.inputs)
    .filter((input) => !NOT_A_FILE.test(input))
    .map((input) => resolve(folderOf(path), input));
  const output = (ending: string) => outputFiles.find((one) => one.path.endsWith(ending))!.text;
  const map = new SourceMap(JSON.parse(output('.map')));
  const places = [
    '',
    ...output('.js')
      .split('\n')
      .map((text, line) => {
        const origin = map.findEntry(line, text.length - text.trimStart().length);
        return 'originalLine' in origin && origin.generatedLine === line
          ? `${origin.originalSource}:${origin.originalLine + 1}`
          : '';
      }),
  ];
  const { code, notes } = guard(output('.js'), (line) => places[line] || file);
  const { sources, sourcesContent } = map.payload;
  const texts = Object.fromEntries(sources.map((name, at) => [name, sourcesContent[at] ?? '']));
  return { file, hash: hashOf(inputs), places, code, notes, inputs, texts };
}

/** Runs none of the file's code yet. An error's stack will name the code by its hash. */
export function moduleOf({ code, hash }: Bundle): BundleModule {
  return runInThisContext(`(${code})`, { filename: `${hash}.js` });
}

/** esbuild names its inputs from the real folder, behind any symbolic link. */
function folderOf(path: string): string {
  return realpathSync(dirname(resolve(path)));
}

function optionsFor(path: string) {
  const entry = JSON.stringify(`./${basename(path)}`);
  return {
    absWorkingDir: folderOf(path),
    // Each node runs the bundle. This entry spares it the getters that esbuild makes of exports.
    stdin: {
      contents: `import * as file from ${entry}; exports.default = file.default;`,
      resolveDir: folderOf(path),
    },
    outfile: 'bundle.js',
    bundle: true,
    external: ['beeproom'],
    format: 'cjs',
    platform: 'browser',
    target: ['safari15', 'chrome90'],
    supported: { destructuring: true },
    tsconfigRaw: {},
    sourcemap: 'external',
    metafile: true,
    write: false,
    logLevel: 'silent',
  } satisfies Esbuild.BuildOptions;
}

function explain(error: unknown, path: string): unknown {
  const [first] = (error as Partial<Esbuild.BuildFailure>).errors ?? [];
  return first ? new InputError(describe(first, basename(path))) : explainFileError(error, path);
}

function describe({ text, location }: Esbuild.Message, file: string): string {
  const place =
    location && !NOT_A_FILE.test(location.file) ? `${location.file}:${location.line}` : file;
  if (/^Unexpected "\\xf[ef]"/.test(text)) return `${place}: The file is UTF-16. Save it as UTF-8.`;
  const [, missing = ''] = /^Could not resolve "(.*)"/.exec(text) ?? [];
  return isBuiltin(missing)
    ? `${place}: "${missing}" is part of Node. An algorithm also runs on phones, so it cannot import that.`
    : `${place}: ${text}.`;
}

/** Of the texts alone, so that it is the same on every machine and in every release. */
export function hashOf(paths: string[]): string {
  const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
  const hashes = paths.map((path) => sha256(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')));
  return sha256(hashes.sort().join()).slice(0, 32);
}
