import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { beeproomIn, scratchFiles } from '../../support/cli.ts';

const page = readFileSync(new URL('../../../docs/marking.md', import.meta.url), 'utf8');
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, kind, text]) => ({
  kind,
  text,
}));

test('the page on marking does what it says', { timeout: 300_000 }, async () => {
  const files = blocks
    .filter(({ kind }) => kind === 'ts')
    .map(({ text }) => [/^\/\/ (\S+)/.exec(text)[1], text]);
  const folder = scratchFiles(Object.fromEntries(files));
  const run = (command) => beeproomIn(folder, ...command.trim().split(' ').slice(1));

  let printed = '';
  const codes = [];
  for (const { kind, text } of blocks) {
    if (kind === 'text') expect(printed).toContain(text);
    if (kind !== 'sh') continue;
    if (text.startsWith('beeproom sim')) expect(printed).toContain(`Repeat it: ${text}`);
    const { code, stdout } = await run(text);
    if (text.startsWith('beeproom sim')) expect(stdout).toContain('conflict of 0 and 1');
    printed += stdout;
    codes.push(code);
  }
  expect(codes).toEqual([1, 0, 1]);

  const result = (name) => readFileSync(join(folder, 'check-results', name), 'utf8');
  expect(result('ranking.csv')).toContain('hand-ins/group-3.ts,1,1,passed,mis,1,1,25.5,');
  expect(result('report.html')).toContain('2 of 3 pass (simulated)');

  const [start, check] = [...page.matchAll(/^> .*?`(beeproom .*?)`/gm)].map(
    ([, command]) => command,
  );
  expect((await run(start)).code).toBe(0);
  expect((await run(`${check} --effort 0`)).stdout).toContain('mine.ts: passed');
});
