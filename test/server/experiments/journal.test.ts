import { appendFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Journal } from '../../../server/experiments/journal.ts';
import { scratchFolder } from '../../support/cli.ts';

const FIRST = { fingerprint: 'first', medium: 'ideal', trials: [0, 1, 2], studies: [] };
const SECOND = { ...FIRST, fingerprint: 'second' };

async function folderWithResult() {
  const folder = scratchFolder();
  const outcome = { nodes: 2, slots: 9, members: 1, recording: 'recordings/ours.jsonl' };
  (await Journal.open(folder, FIRST)).add([{ trial: 0, outcome }]);
  return folder;
}

test('a changed experiment does not mix with old results, and force removes only those', async () => {
  const folder = await folderWithResult();
  mkdirSync(join(folder, 'recordings'));
  for (const name of ['ours', 'theirs']) {
    writeFileSync(join(folder, `recordings/${name}.jsonl`), '');
  }

  await expect(Journal.open(folder, SECOND)).rejects.toThrow(/another experiment.*--force/);
  expect((await Journal.open(folder, FIRST)).outcomes.size).toBe(1);
  await Journal.open(folder, SECOND, true);
  expect((await Journal.open(folder, SECOND)).outcomes.size).toBe(0);
  expect(readdirSync(join(folder, 'recordings'))).toEqual(['theirs.jsonl']);
});

test('what is added after a torn line can be read again', async () => {
  const folder = await folderWithResult();
  appendFileSync(join(folder, 'journal.jsonl'), '{"trial":1,"outc');
  (await Journal.open(folder, FIRST)).add([{ study: 0 }]);
  const { outcomes, studies } = await Journal.open(folder, FIRST);
  expect([[...outcomes.keys()], [...studies]]).toEqual([[0], [0]]);
});

test('damage is reported with its line', async () => {
  const folder = await folderWithResult();
  appendFileSync(join(folder, 'journal.jsonl'), '{"trial":1}\n');
  await expect(Journal.open(folder, FIRST)).rejects.toThrow('line 3 is damaged');
});

test.each([
  ['journal.jsonl', '{"format":"beeproom-journal","version":2}\n', 'format version 2'],
  ['report.html', 'mine', 'report.html exists'],
])('a folder with %s from elsewhere is refused', async (name, content, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), content);
  await expect(Journal.open(folder, FIRST)).rejects.toThrow(message);
});

test('a folder from another release resumes, unless its results would differ and it is unfinished', async () => {
  const folder = scratchFolder();
  const header = { format: 'beeproom-journal', version: 1, product: '0.0.1', fingerprint: 'first' };
  const entry = { trial: 0, outcome: { nodes: 2, slots: 9, members: 1 } };
  writeFileSync(
    join(folder, 'journal.jsonl'),
    `${JSON.stringify(header)}\n${JSON.stringify(entry)}\n`,
  );
  expect((await Journal.open(folder, FIRST)).done).toBe(1);
  const changed = { ...FIRST, medium: 'room-model' };
  await expect(Journal.open(folder, changed)).rejects.toThrow(/0\.0\.1.*other results/);
  expect((await Journal.open(folder, { ...changed, trials: [0] })).done).toBe(1);
});
