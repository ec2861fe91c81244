// Fails if a link in the manual of the package in this folder leads to a file that is not there.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const [folder] = process.argv.slice(2);
const manual = readdirSync(join(folder, 'docs')).filter((name) => name.endsWith('.md'));
for (const page of ['README.md', 'SECURITY.md', ...manual.map((name) => `docs/${name}`)]) {
  const text = readFileSync(join(folder, page), 'utf8');
  for (const [, target] of text.matchAll(/(?:\]\(|src=")([\w./-]+)[#)"]/g)) {
    if (existsSync(join(folder, dirname(page), target))) continue;
    console.error(`${page} links to ${target}, which is not in the package.`);
    process.exitCode = 1;
  }
}
