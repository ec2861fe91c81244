import { createWriteStream, existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, parse, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { InputError } from '../../shared/input-error.ts';
import { NO_CHANNEL_USE, RunDigest } from '../../shared/protocol/run-view.ts';
import { describeRate, errorRates, simOptions } from '../../shared/results/rates.ts';
import { explainFileError } from '../file-error.ts';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS } from '../recordings/formats.ts';
import { readRecording } from '../recordings/read.ts';
import { printable, printJson } from './output.ts';

interface ExportOptions {
  out: string;
  format: string;
  force?: boolean;
  json?: boolean;
}

async function exportRecording(path: string, { out, format, force, json }: ExportOptions) {
  const chosen = [...new Set(format.toLowerCase().split(/\s*,\s*/))].map((ending) => {
    const exporter = EXPORT_FORMATS.get(ending);
    if (exporter) return { ...exporter, file: join(out, `${parse(path).name}.${ending}`) };
    throw new InputError(`There is no format "${ending}". Choose from ${EXPORT_FORMAT_NAMES}.`);
  });
  const files = chosen.map(({ file }) => file);
  if (files.some((file) => resolve(file) === resolve(path))) {
    throw new InputError(
      `The export would replace the recording. Choose another folder with --out.`,
    );
  }
  const taken = !force && files.find((file) => existsSync(file));
  if (taken)
    throw new InputError(
      `${taken} exists. Replace it with --force, or choose a folder with --out.`,
    );

  // Reading to the end first means that a damaged recording leaves no half-written file.
  const digest = new RunDigest();
  for await (const record of readRecording(path)) digest.add(record);
  try {
    await mkdir(out, { recursive: true });
    for (const { write, file } of chosen)
      await pipeline(write(readRecording(path)), createWriteStream(file));
  } catch (error) {
    throw explainFileError(error, out);
  }

  const { medium } = digest.header ?? {};
  const channel = digest.slot?.channel ?? NO_CHANNEL_USE;
  const { miss, falseAlarm } = errorRates(channel);
  if (json) return printJson({ files, medium, miss, falseAlarm });
  const lines = [
    ...files.map((file) => `wrote         ${file}`),
    `medium        ${medium}`,
    `missed beeps  ${describeRate(miss)}`,
    `false alarms  ${describeRate(falseAlarm)}`,
    `for sim       ${simOptions(channel)}`,
  ];
  console.log(printable(lines.join('\n')));
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('turn a recording into tidy CSV, its graph as GraphML, and an HTML report')
    .argument('<recording>', 'a .jsonl file')
    .option('--out <folder>', 'where to write; the files are named after the recording', '.')
    .option('--format <list>', 'formats, with commas between', EXPORT_FORMAT_NAMES)
    .option('--force', 'replace files that exist')
    .option('--json', 'print one JSON value')
    .addHelpText('after', '\nExample:\n  beeproom export lecture.jsonl --out results')
    .action(exportRecording);
}
