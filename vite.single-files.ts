import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, type Plugin, type Rolldown } from 'vite';
import { modulesIn, noticesFor } from './vite.notices.ts';
import { tracedBuiltIns } from './vite.traced.ts';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** One entry with all that it imports, as code and a style sheet. */
async function bundle(entry: string, constants: Record<string, string> = {}) {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'warn',
    define: Object.fromEntries(
      Object.entries(constants).map(([name, text]) => [name, JSON.stringify(text)]),
    ),
    plugins: [tracedBuiltIns()],
    oxc: { jsx: { importSource: 'preact' } },
    resolve: { alias: { 'csv-parse/sync': 'csv-parse/browser/esm/sync' } },
    build: {
      target: ['safari16.4', 'firefox113', 'chrome103'],
      lib: { entry: here(entry), formats: ['iife'], name: 'beeproom' },
      write: false,
    },
  })) as Rolldown.RolldownOutput[];
  const style = output.find((file) => file.type === 'asset')?.source;
  return { code: output[0].code, style: String(style ?? ''), modules: modulesIn(output) };
}

/** Code that can stand inside a page, with the notices of these modules after it. */
function scriptOf(code: string, modules: string[]): string {
  // HTML turns each CR into LF, which would break the hash of the script.
  const notices = noticesFor(modules).replaceAll('*/', '* /').replace(/\r\n?/g, '\n');
  // Inside a script element, the HTML parser looks for these.
  return `${code}\n/*!\n${notices}\n*/\n`.replace(/<(?=\/script|script|!--)/gi, '\\x3C');
}

async function playgroundPage(): Promise<string> {
  const worker = await bundle('client/playground/worker/main.ts');
  const { code, style, modules } = await bundle('client/playground/main.tsx', {
    PACKED_WORKER: gzipSync(worker.code).toString('base64'),
  });
  const script = scriptOf(code, [...modules, ...worker.modules]);
  const parts: Record<string, string> = {
    '%SCRIPT_HASH%': `sha256-${createHash('sha256').update(script).digest('base64')}`,
    '%ICON%': `data:image/svg+xml;base64,${readFileSync(here('public/icon.svg'), 'base64')}`,
    '<!-- style -->': `<style>${style}</style>`,
    '<!-- script -->': `<script>${script}</script>`,
  };
  const template = readFileSync(here('public/playground.html'), 'utf8');
  return template.replace(/%[A-Z_]+%|<!-- \w+ -->/g, (mark) => parts[mark]!);
}

/** Builds what must work with no server: the playground, and the viewer inside an exported report. */
export function singleFiles(): Plugin {
  return {
    name: 'single-files',
    async generateBundle() {
      const emit = (fileName: string, source: string) =>
        this.emitFile({ type: 'asset', fileName, source });
      emit('playground.html', await playgroundPage());
      const viewer = await bundle('client/viewer/main.tsx');
      emit('viewer.js', scriptOf(viewer.code, viewer.modules));
    },
  };
}
