import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { servedNotices } from './vite.notices.ts';
import { singleFiles } from './vite.single-files.ts';
import { tracedBuiltIns } from './vite.traced.ts';

const build = randomUUID();
const notices = servedNotices();
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: 'public',
  base: './',
  publicDir: false,
  logLevel: 'warn',
  define: { BUILD: JSON.stringify(build) },
  oxc: { jsx: { importSource: 'preact' } },
  worker: { format: 'es', plugins: () => [notices.forWorklets()] },
  build: {
    target: ['safari15', 'ios15', 'chrome90'],
    outDir: '../dist/public',
    emptyOutDir: true,
    // The content security policy allows no data: scripts.
    assetsInlineLimit: 0,
    rolldownOptions: {
      input: [here('public/index.html'), here('public/host.html')],
      output: { postBanner: '/*! Copyright notices and licences: ../notices.txt */' },
    },
  },
  plugins: [
    notices.forPages,
    tracedBuiltIns(),
    singleFiles(),
    {
      name: 'build-id',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: 'build.txt', source: build });
      },
    },
  ],
});
