import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, parse, resolve } from 'node:path';
import type { Command } from 'commander';
import { NO_CHANNEL_USE } from '../../../shared/beeping/records/run-view.ts';
import { describeRate, errorRates, simOptions } from '../../../shared/files/report/rates.ts';
import { InputError } from '../../../shared/input-error.ts';
import { printable } from '../../../shared/plain-text.ts';
import { recordedAlgorithm } from '../../analysis/recorded-algorithm.ts';
import { trustedAlgorithms } from '../../formats/algorithms/load.ts';
import { explainFileError } from '../../formats/files/file-error.ts';
import { writeWholeFile } from '../../formats/files/whole-file.ts';
import { EXPORT_FORMATS } from '../../formats/recordings/formats.ts';
import { digestOf, readRecording } from '../../formats/recordings/read.ts';
import { SENSING_FORMATS } from '../../formats/studies/formats.ts';
import { isSensingFile, readSensing } from '../../formats/studies/read.ts';
import { printJson } from '../terminal/output.ts';

interface ExportOptions {
  out: string;
  format?: string;
  algorithm?: string;
  problem?: string;
  force?: boolean;
  json?: boolean;
}

/** A file that was read to its end, so that damage in it leaves no half-written export. */
interface Source {
  /** By file ending. */
  contents: Map<string, () => AsyncIterable<string> | string[]>;
  facts: object;
  lines: string[];
}

const endingsOf = (formats: Map<string, unknown>) => [...formats.keys()].join(', ');

async function openRun(path: string, { algorithm, problem }: ExportOptions): Promise<Source> {
  const digest = await digestOf(path);
  const algorithms = trustedAlgorithms({ algorithm, problem });
  if (algorithm !== undefined) recordedAlgorithm(digest.header!, algorithms);
  const { medium } = digest.header ?? {};
  const channel = digest.slot?.channel ?? NO_CHANNEL_USE;
  const { miss, falseAlarm } = errorRates(channel);
  return {
    contents: new Map(
      [...EXPORT_FORMATS].map(([ending, { write }]) => [
        ending,
        () => write(readRecording(path), parse(path).name, algorithms),
      ]),
    ),
    facts: { medium, miss, falseAlarm },
    lines: [
      `medium        ${medium}`,
      `missed beeps  ${describeRate(miss)}`,
      `false alarms  ${describeRate(falseAlarm)}`,
      `for sim       ${simOptions(channel)}`,
    ],
  };
}

async function openStudy(path: string): Promise<Source> {
  const sensing = await readSensing(path);
  const { medium, request } = sensing.header;
  return {
    contents: new Map(
      [...SENSING_FORMATS].map(([ending, { write }]) => [ending, () => [write(sensing)]]),
    ),
    facts: { medium, study: request.study },
    lines: [`medium        ${medium}`, `study         ${request.study}`],
  };
}

async function planExport(path: string, options: ExportOptions) {
  const { out, format } = options;
  const open = (await isSensingFile(path)) ? openStudy : openRun;
  const { contents, facts, lines } = await open(path, options);
  const chosen = [...new Set(format?.toLowerCase().split(/\s*,\s*/) ?? contents.keys())].map(
    (ending) => {
      const content = contents.get(ending);
      if (content) return { content, file: join(out, `${parse(path).name}.${ending}`) };
      throw new InputError(`There is no format "${ending}". Choose from ${endingsOf(contents)}.`);
    },
  );
  return { recording: path, chosen, files: chosen.map(({ file }) => file), facts, lines };
}

/** Everything is checked before anything is written. */
async function exportRecordings(paths: string[], options: ExportOptions) {
  const { out, force, json } = options;
  const plans = [];
  for (const path of new Set(paths)) plans.push(await planExport(path, options));
  const files = plans.flatMap((plan) => plan.files);
  if (files.some((file) => paths.some((path) => resolve(file) === resolve(path)))) {
    throw new InputError(
      'The export would replace the recording. Choose another folder with --out.',
    );
  }
  const twice = files.find((file, at) => files.indexOf(file) < at);
  if (twice) throw new InputError(`Two recordings would both give ${twice}. Rename one.`);
  const taken = !force && files.find((file) => existsSync(file));
  if (taken) {
    throw new InputError(
      `${taken} exists. Replace it with --force, or choose a folder with --out.`,
    );
  }

  await mkdir(out, { recursive: true }).catch((error) =>
    Promise.reject(explainFileError(error, out)),
  );
  for (const { content, file } of plans.flatMap(({ chosen }) => chosen)) {
    await writeWholeFile(file, content());
  }
  const recordings = plans.map(({ recording, files, facts }) => ({ recording, files, ...facts }));
  if (json) return printJson({ ...(plans.length === 1 && plans[0]!.facts), files, recordings });
  const blocks = plans.map(({ files, lines }) =>
    [...files.map((file) => `wrote         ${file}`), ...lines].join('\n'),
  );
  console.log(printable(blocks.join('\n\n')));
}

export function define(command: Command): void {
  command
    .argument('<recordings...>', '.jsonl files of runs, or of carrier-sensing studies')
    .option('--algorithm <file>', "the file of the runs' algorithm, for the report's ideal twin")
    .option('--problem <file>', 'the file of the problem, if one was imposed on the runs')
    .option('--out <folder>', 'where to write; the files are named after the recording', '.')
    .option(
      '--format <list>',
      `some of ${endingsOf(EXPORT_FORMATS)}; for a study, of ${endingsOf(SENSING_FORMATS)}`,
    )
    .option('--force', 'replace files that exist')
    .option('--json', 'print one JSON value')
    .addHelpText('after', '\nExample:\n  beeproom export lecture.jsonl --out results')
    .action(exportRecordings);
}
