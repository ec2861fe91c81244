import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fenceFor } from '../../server/checking/fence.ts';
import { handInsOf } from '../../server/checking/hand-ins.ts';
import { bundleThrough } from '../../server/formats/algorithms/bundle.ts';
import { algorithmText } from '../support/algorithm-files.ts';
import { tgzOf, zipOf } from '../support/archives.ts';
import { scratchFiles, scratchFolder } from '../support/cli.ts';

const MINE = algorithmText();
const STATE = "export const state = 'mis';";
const importing = (path: string, more = '') =>
  `import { state } from '${path}'${more};\n${algorithmText('node.state = state;')}`;

/** By the path of each row: `ok` if its code bundles, or else why it does not. */
async function rowsIn(folder: string, choices = ['.'], problemFiles = []) {
  const paths = choices.map((choice) => join(folder, choice));
  const rows = {};
  const { handIns } = await handInsOf(paths, { outFolder: scratchFolder(), problemFiles });
  for (const { file, code, error } of handIns) {
    const bundled = code && bundleThrough(fenceFor(code.path, code.fence), code.path);
    const outcome = await bundled?.then(
      () => 'ok',
      ({ message }) => message,
    );
    rows[file.slice(folder.length + 1)] = error ?? outcome;
  }
  return rows;
}

const rowsOf = (files, ...choices: string[]) =>
  rowsIn(scratchFiles(files), choices.length > 0 ? choices : undefined);
const saying = (words: RegExp) => expect.stringMatching(words);

test('every student has a row, whatever they have handed in', async () => {
  const folder = scratchFiles({
    'plain/mine.ts': MINE,
    'zipped/mine.zip': zipOf({ 'work/mine.ts': MINE, '__MACOSX/work/._mine.ts': MINE }),
    'tarred.tar.gz': await tgzOf({ 'mine.ts': importing('./state.ts'), 'state.ts': STATE }),
    'shouting/MINE.TS': MINE,
    'mailed/mine.ts.txt': importing('./state.ts'),
    'mailed/state.ts.txt': STATE,
    'notepad/mine.ts': Buffer.from(`\uFEFF${MINE}`, 'utf16le'),
    'j.d.k/mine.ts': MINE,
    'two/first.ts': MINE,
    'two/second.ts': MINE,
    'prose/report.pdf': '%PDF',
    'broken/mine.zip': 'no archive',
    'sealed/mine.rar': 'Rar!',
    'forgetful/mine.ts': MINE.replace('export default ', ''),
  });
  mkdirSync(join(folder, 'empty'));
  expect(await rowsIn(folder)).toEqual({
    'plain/mine.ts': 'ok',
    'zipped/mine.zip/work/mine.ts': 'ok',
    'tarred.tar.gz/mine.ts': 'ok',
    'shouting/MINE.TS': 'ok',
    'mailed/mine.ts.txt': 'ok',
    'notepad/mine.ts': 'ok',
    'j.d.k/mine.ts': 'ok',
    'two/first.ts': 'ok',
    'two/second.ts': 'ok',
    'forgetful/mine.ts': 'ok',
    prose: saying(/no algorithm.*report\.pdf/),
    broken: saying(/mine\.zip could not be read/),
    sealed: saying(/mine\.rar .*Unpack it/),
    empty: 'It is empty.',
  });
});

test('in a class of loose files, each is a student, but for helpers and paperwork', async () => {
  const rows = await rowsOf({
    'ada.ts': importing('./state.ts'),
    'ada.pdf': '',
    'ben.d.ts': MINE,
    'cy.py': 'print()',
    'state.ts': STATE,
    'grades.csv': '',
    'README.md': MINE,
  });
  expect(rows).toEqual({ 'ada.ts': 'ok', 'ben.d.ts': 'ok', 'cy.py': saying(/no algorithm/) });
});

test("Moodle's archive has a row for each student, with or without folders", async () => {
  const archive = zipOf({
    'Ada Ünal_11_assignsubmission_file_/code.zip': zipOf({ 'mine.ts': MINE }),
    'Ada Ünal_11_assignsubmission_onlinetext_/onlinetext.html': 'See my file',
    'Ben Oh_12_assignsubmission_onlinetext/onlinetext.html': 'Sorry',
    'Cy Li_13_assignsubmission_file_mine.ts': importing('./state.ts'),
    'Cy Li_13_assignsubmission_file_state.ts': STATE,
  });
  expect(await rowsOf({ 'class.zip': archive }, 'class.zip')).toEqual({
    'class.zip/Ada Ünal_11_assignsubmission_file_/code.zip/mine.ts': 'ok',
    'class.zip/Ben Oh_12_assignsubmission_onlinetext': saying(/no algorithm/),
    'class.zip/Cy Li_13_assignsubmission_file_mine.ts': 'ok',
  });
});

test('files that Canvas has renamed find each other, in a folder or named one by one', async () => {
  const files = {
    'ada_11_501_mine-1.ts': MINE,
    'ada_11_502_notes.pdf': '',
    'ben_LATE_12_503_mine.ts': importing('./state.ts'),
    'ben_LATE_12_504_state-2.ts': STATE,
    'cy_13_text.html': '',
  };
  const expected = {
    'ada_11_501_mine-1.ts': 'ok',
    'ben_LATE_12_503_mine.ts': 'ok',
    'cy_13_text.html': saying(/no algorithm/),
  };
  expect(await rowsOf(files)).toEqual(expected);
  expect(await rowsOf(files, ...Object.keys(files))).toEqual(expected);
});

test('students are found in groups, and in a folder beside the exercise sheet', async () => {
  const none = saying(/no algorithm/);
  const copier = MINE.replace('export', "import '../ada/mine.ts';\nexport");
  const monday = { 'mon/ada/mine.ts': MINE, 'mon/ben/a.pdf': '', 'mon/cy/mine.ts': copier };
  const ofMonday = {
    'mon/ada/mine.ts': 'ok',
    'mon/ben': none,
    'mon/cy/mine.ts': saying(/not allowed/),
  };
  expect(await rowsOf({ ...monday, 'sheet.pdf': '' })).toEqual({ ...ofMonday, 'sheet.pdf': none });
  expect(await rowsOf({ ...monday, 'tue/di/mine.ts': MINE, 'tue/ed/a.pdf': '' })).toEqual({
    ...ofMonday,
    'tue/di/mine.ts': 'ok',
    'tue/ed': none,
  });
});

test('two downloads in one folder are two classes', async () => {
  const download = zipOf({ 'ada_1_2_mine.ts': importing('./state.ts'), 'ada_1_3_state.ts': STATE });
  expect(await rowsOf({ 'a.zip': download, 'b.zip': zipOf({ 'ben_4_5_a.pdf': '' }) })).toEqual({
    'a.zip/ada_1_2_mine.ts': 'ok',
    'b.zip/ben_4_5_a.pdf': saying(/no algorithm/),
  });
});

test('one algorithm among loose files does not hide the other students', async () => {
  const files = {
    'ada.ts': `// import './di.ts';\n${MINE}`,
    'ben.pdf': '',
    'cy.rar': '',
    'di.ts': '',
  };
  expect(Object.keys(await rowsOf(files))).toEqual(Object.keys(files));
});

test('what is not checked is named', async () => {
  const folder = scratchFiles({
    'ada/mine.ts': MINE,
    'ada/mine.js': MINE,
    'ada/more.rar': '',
    'ben/mine.ts': MINE,
    'notes.txt': '',
  });
  const { handIns, passedOver } = await handInsOf([folder], { outFolder: 'out', problemFiles: [] });
  expect(handIns[0].notes).toEqual([saying(/mine\.js was not checked/), saying(/more\.rar is an/)]);
  expect(passedOver).toEqual([saying(/notes\.txt$/)]);
});

test.skipIf(process.platform !== 'linux')(
  'an import with other capitals is explained',
  async () => {
    const files = { 'ada/mine.ts': importing('./state'), 'ada/State.ts': STATE };
    expect(await rowsOf(files)).toEqual({ 'ada/mine.ts': saying(/is called State\.ts/) });
  },
);

const repository = (name: string) => ({
  [`${name}/src/mine.ts`]: MINE,
  [`${name}/src/index.ts`]: "export { default } from './mine.ts';",
  [`${name}/src/unused.ts`]: STATE,
  [`${name}/dist/mine.js`]: MINE,
  [`${name}/mine.test.ts`]: 'defineAlgorithm({});',
  [`${name}/vitest.config.ts`]: 'export default {};',
  [`${name}/README.txt`]: MINE,
  [`${name}/pictures/plot.png`]: '',
  [`${name}/node_modules/other/index.js`]: MINE,
});

test('a cloned repository has one row, in a class, beside another or alone', async () => {
  const files = { ...repository('all/ada'), ...repository('all/ben') };
  const both = { 'all/ada/src/mine.ts': 'ok', 'all/ben/src/mine.ts': 'ok' };
  expect(await rowsOf(files)).toEqual(both);
  expect(await rowsOf(files, 'all/ada', 'all/ben')).toEqual(both);
  expect(await rowsOf(files, 'all/ada')).toEqual({ 'all/ada/src/mine.ts': 'ok' });
});

test.skipIf(process.platform !== 'linux')('a name that is no UTF-8 stops nothing', async () => {
  const folder = scratchFiles({ 'ada/mine.ts': MINE, 'line\nbreak/mine.ts': MINE });
  const odd = Buffer.concat([Buffer.from(folder), Buffer.from('/M\xfcller', 'latin1')]);
  mkdirSync(odd);
  writeFileSync(Buffer.concat([odd, Buffer.from('/mine.ts')]), MINE);
  expect(await rowsIn(folder)).toEqual({
    'ada/mine.ts': 'ok',
    'line\nbreak/mine.ts': 'ok',
    'Müller/mine.ts': 'ok',
  });
});

test('nothing is unpacked outside the folder of the results', async () => {
  const folder = scratchFiles({ 'class.zip': zipOf({ '../../../../mine.ts': MINE }) });
  const setting = { outFolder: join(folder, 'a/b/out'), problemFiles: [] };
  const [{ code }] = (await handInsOf([join(folder, 'class.zip')], setting)).handIns;
  expect(code.path).toContain('a/b/out/unpacked/');
  expect(readdirSync(folder).sort()).toEqual(['a', 'class.zip']);
});

test("a student's archive that is over a limit costs only that student", async () => {
  const nested = (depth: number) =>
    zipOf(depth ? { 'in.zip': nested(depth - 1) } : { 'mine.ts': MINE });
  const texts = Array.from({ length: 21 }, (_, at) => [`${at}.ts`, ' '.repeat(1e6)]);
  const archive = zipOf({
    'ada.zip': nested(3),
    'ben.zip': nested(4),
    'cy.zip': zipOf(Object.fromEntries(texts)),
  });
  expect(await rowsOf({ 'class.zip': archive }, 'class.zip')).toEqual({
    'class.zip/ada.zip/in.zip/in.zip/in.zip/mine.ts': 'ok',
    'class.zip/ben.zip': saying(/could not be read: it holds over/),
    'class.zip/cy.zip': saying(/could not be read: it holds over/),
  });
});

test("a hand-in imports its own files and the class's helpers, and no other", async () => {
  const folder = scratchFiles({
    'solution.ts': STATE,
    'class/state.ts': STATE,
    'class/grades.json': '{ "state": "mis" }',
    'class/ada/mine.ts': importing('../state.ts'),
    'class/ada/own.ts': STATE,
    'class/ben/mine.ts': importing('../ada/own.ts'),
    'class/cy/mine.ts': importing('../../solution.ts'),
    'class/di/mine.ts': importing('../grades.json'),
    'class/ed/mine.ts': importing('./link.ts'),
  });
  symlinkSync(join(folder, 'solution.ts'), join(folder, 'class/ed/link.ts'));
  const refused = saying(
    /^mine\.ts:1: Importing a file that is not the student's own is not allowed/,
  );
  expect(await rowsIn(folder, ['class'])).toEqual({
    'class/ada/mine.ts': 'ok',
    'class/ben/mine.ts': refused,
    'class/cy/mine.ts': refused,
    'class/di/mine.ts': refused,
    'class/ed/mine.ts': refused,
  });
  expect(await rowsIn(folder, ['class/cy/mine.ts', 'class/di/mine.ts'])).toEqual({
    'class/cy/mine.ts': 'ok',
    'class/di/mine.ts': refused,
  });
});

test("in a linked folder, a helper and the teacher's problem are no hand-ins", async () => {
  const real = scratchFiles({
    'state.ts': STATE,
    'problem.ts': '',
    'ada.ts': importing('./state.ts'),
    'ben.ts': MINE,
  });
  const folder = scratchFolder();
  symlinkSync(real, join(folder, 'link'), 'junction');
  expect(await rowsIn(folder, ['link'], [join(real, 'problem.ts')])).toEqual({
    'link/ada.ts': 'ok',
    'link/ben.ts': 'ok',
  });
});
