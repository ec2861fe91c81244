import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const page = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
const examples = [...page.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code!);

test.each(examples)(
  'example %# of the library page holds against the built package',
  async (code) => {
    expect(code).toMatch(/assert\.\w+\(/);
    await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', code], {
      cwd: new URL('../..', import.meta.url),
    });
  },
);
