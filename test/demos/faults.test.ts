import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { FAULTS, type Fault } from './faults.ts';

/** As many as `demos.test.ts` plays, so that it would have found each of these. */
const SEEDS = 50;
const HERE = fileURLToPath(new URL('.', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The demos, and all of the product that they run, with one mistake put in. */
async function demosWith({ file, right, wrong }: Fault) {
  const path = join(HERE, '../..', file);
  const source = readFileSync(path, 'utf8');
  expect(source, 'The source has changed. Bring the fault up to date.').toContain(right);
  const faulty = { contents: source.replace(right, wrong), loader: 'ts' };
  const outfile = join(mkdtempSync(join(folder, 'fault-')), 'demos.cjs');
  await build({
    stdin: {
      contents: "export * from './demo.ts'; export * from './checks.ts';",
      resolveDir: HERE,
    },
    bundle: true,
    platform: 'node',
    outfile,
    plugins: [
      {
        name: 'fault',
        setup: ({ onLoad }) =>
          onLoad({ filter: /\.ts$/ }, (loaded) => (loaded.path === path ? faulty : undefined)),
      },
    ],
  });
  return createRequire(import.meta.url)(outfile);
}

test.each(FAULTS)('the demos notice when $name', { timeout: 180_000 }, async (fault) => {
  const { playDemo, CHECKS } = await demosWith(fault);
  let cause: unknown;
  for (let seed = 1; seed <= SEEDS && !cause; seed++) {
    cause = await CHECKS[fault.check](await playDemo(seed));
  }
  expect(cause).toBeTypeOf('string');
});
