import { defineConfig } from 'vite';
import { modulesIn, noticesFor } from './vite.notices.ts';

/** The command, the library, and each script that a thread or a process starts from. */
const ENTRIES = [
  'server/cli/main',
  'server/index',
  'server/checking/worker',
  'server/experiments/worker',
  'server/formats/graphs/workbook-reader',
  'server/runtime/keeper',
  'server/runtime/thread',
  'server/state/readers',
  'server/state/rehearsal-thread',
  'shared/room/survey/calculations',
];

/** Small commands load these. The other packages stay as npm installs them. */
const BUNDLED = [
  '@exodus/bytes',
  'acorn',
  'acorn-walk',
  'commander',
  'csv-stringify',
  'fastest-levenshtein',
  'isutf8',
  'jsonc-parser',
  'saxes',
  'seedrandom',
  'semver',
  'xmlchars',
  'yaml',
  'zod',
  /^d3-/,
];

// Node takes longer to find and link hundreds of small modules than a small command takes to run.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  ssr: { noExternal: BUNDLED },
  build: {
    ssr: true,
    target: 'node20',
    rolldownOptions: {
      input: Object.fromEntries(ENTRIES.map((entry) => [entry, `${entry}.ts`])),
      output: { chunkFileNames: 'chunks/[name].js' },
    },
  },
  plugins: [
    {
      name: 'notices',
      generateBundle(_, files) {
        const source = noticesFor(modulesIn(Object.values(files)), 'This program');
        this.emitFile({ type: 'asset', fileName: 'notices.txt', source });
      },
    },
  ],
});
