import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const index = new URL('../../server/index.ts', import.meta.url);
const page = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
const statements = readFileSync(index, 'utf8').matchAll(/export (?:type )?{(.*?)} from '(.*?)'/gs);
const exported = [...statements].flatMap(([, names, path]) =>
  [...names.matchAll(/(?:type )?(\w+)/g)].map(([, name]) => ({ name, path })),
);

test.each(exported)('$name has a comment with an example', ({ name, path }) => {
  const source = readFileSync(new URL(path, index), 'utf8');
  expect(source).toMatch(new RegExp(`@example [^\\n]+\\n \\*/\\nexport [a-z ]+ ${name}\\b`));
});

test('the reference lists exactly the exports', () => {
  const reference = page.slice(page.indexOf('## Exports'));
  const firstCells = [...reference.matchAll(/^\| (`.*?) \|/gm)].map(([, cell]) => cell);
  const listed = [...firstCells.join().matchAll(/`(\w+)[^`]*`/g)].map(([, name]) => name);
  expect(listed.sort()).toEqual(exported.map(({ name }) => name).sort());
});
