import { availableParallelism } from 'node:os';
import { join, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { ASSUMPTIONS, type Assumption } from '../../../shared/beeping/model/algorithm.ts';
import { requireAmong } from '../../../shared/beeping/model/check-definition.ts';
import { oneLine, printable } from '../../../shared/plain-text.ts';
import { checkApart } from '../../checking/check-apart.ts';
import { handInsOf } from '../../checking/hand-ins.ts';
import type { Job } from '../../checking/job.ts';
import { ranked } from '../../checking/ranking.ts';
import {
  describeResult,
  RANKING_METHOD,
  rankingCsv,
  rankingTable,
  reportPage,
} from '../../checking/report.ts';
import { type CheckResult, VERDICTS } from '../../checking/result.ts';
import { ALGORITHM_FILE } from '../../formats/algorithms/load.ts';
import { chooseProblem, PROBLEM_HELP } from '../../formats/algorithms/problem.ts';
import { prepareFolder } from '../../formats/files/output-folder.ts';
import { writeWholeFile } from '../../formats/files/whole-file.ts';
import { integerIn, numberIn } from '../options/arguments.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { withProgressBar } from '../terminal/progress-bar.ts';
import { formatTable } from '../terminal/table.ts';

interface Flags {
  problem?: string;
  assumes?: Assumption[];
  crashes?: boolean;
  effort: number;
  seed: number;
  out: string;
  workers: number;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument(
      '<files...>',
      'algorithm files, a class as a folder or an archive, or names of built-in algorithms',
    )
    .option('--problem <name>', PROBLEM_HELP)
    .option(
      '--assumes <list>',
      `what a file may assume: none, or some of ${ASSUMPTIONS.join(', ')}`,
      parseAssumptions,
    )
    .option('--crashes', 'every file must repair crashes, so none may halt')
    .option('--no-crashes', 'try no crash on any file')
    .option(
      '--effort <factor>',
      'how long to search; 1 takes about 10 s a file',
      numberIn(0, 1000),
      1,
    )
    .option(
      '--seed <number>',
      'the same seed gives the same result',
      integerIn(0, Number.MAX_SAFE_INTEGER),
      1,
    )
    .option(
      '--out <folder>',
      'for the ranking, the report and the recordings, which replace those before',
      'check-results',
    )
    .option(
      '--workers <count>',
      'files to check at once',
      integerIn(1, 256),
      availableParallelism(),
    )
    .option('--json', 'print one JSON value')
    .addHelpText(
      'after',
      '\nExample:\n  beeproom check my-algorithm.ts\n  beeproom check hand-ins.zip --problem mis --assumes sender-detection',
    )
    .action(check);
}

function parseAssumptions(text: string, earlier: Assumption[] = []): Assumption[] {
  const names = text
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== 'none' && name !== '');
  for (const name of names) requireAmong(ASSUMPTIONS, name, 'There is no assumption');
  return [...earlier, ...(names as Assumption[])];
}

async function check(
  choices: string[],
  { problem: option, out, workers, json, ...settings }: Flags,
) {
  const problem = option === undefined ? undefined : { option, choice: chooseProblem(option) };
  const problemFiles = typeof problem?.choice === 'object' ? problem.choice.inputs : [];
  await prepareFolder(out);
  const { handIns, passedOver } = await handInsOf(choices, { outFolder: out, problemFiles });
  if (passedOver.length > 0) {
    printNotes([
      oneLine(`Taken for helpers or paperwork, and not checked: ${passedOver.join(', ')}`),
    ]);
  }
  const many = handIns.length > 1;

  const names = recordingNames(handIns.map(({ file }) => file));
  const jobs = handIns.map((handIn, at) => ({
    handIn,
    settings,
    problem,
    recordingPath: join(out, names[at]!),
  }));
  const results = ranked(await checkAll(jobs, workers));
  const files = many
    ? { csv: join(out, 'ranking.csv'), report: join(out, 'report.html') }
    : undefined;
  if (files) {
    await writeWholeFile(files.csv, rankingCsv(results));
    await writeWholeFile(files.report, reportPage(results));
  }
  if (results.some(({ passed }) => !passed)) process.exitCode = 1;
  if (json) return printJson({ simulated: true, results, passedOver, ...files });

  const blocks = results.map((result) =>
    [
      `${oneLine(result.file)}: ${VERDICTS[result.verdict]}`,
      ...describeResult(result).map((line) => line && `  ${line}`),
    ].join('\n'),
  );
  if (results.some(({ passed }) => passed) || many)
    blocks.push(formatTable(rankingTable(results)), RANKING_METHOD);
  if (files) blocks.push(`Wrote ${files.csv} and ${files.report}.`);
  console.log(printable(blocks.join('\n\n')));
}

function checkAll(jobs: Job[], workers: number): Promise<CheckResult[]> {
  return withProgressBar(jobs.length, 'files', async (show) => {
    const results: CheckResult[] = [];
    const waiting = jobs.entries();
    async function work() {
      for (const [at, job] of waiting) {
        results[at] = await checkApart(job);
        show(results.filter(Boolean).length);
      }
    }
    await Promise.all(Array.from({ length: workers }, work));
    return results;
  });
}

/** Hand-ins in folders of their own often share a name, so a recording is named for the whole path. */
function recordingNames(files: readonly string[]): string[] {
  const taken = new Set<string>();
  return files.map((file) => {
    const words = relative('.', resolve(file))
      .replace(ALGORITHM_FILE, '')
      .match(/[\p{L}\p{N}_]+/gu) ?? ['run'];
    const stem = [...words.join('-')].slice(-60).join('');
    let name = stem;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}-${number}`;
    taken.add(name.toLowerCase());
    return `${name}.jsonl`;
  });
}
