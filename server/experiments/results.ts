import { join } from 'node:path';
import { slotRows, tableRows } from '../../shared/room/studies/kinds/rows.ts';
import { toSpreadsheet } from '../formats/files/spreadsheet.ts';
import { writeWholeFile } from '../formats/files/whole-file.ts';
import { readSensing } from '../formats/studies/read.ts';
import type { Experiment, PlannedStudy } from './experiment.ts';
import { type Journal, RESULT_FILES } from './journal.ts';
import { reportOf } from './report.ts';
import { type StudyResult, sweptRows } from './study-results.ts';
import { type ConditionSummary, summarizeConditions, summaryRows, trialRows } from './tables.ts';

export interface Results {
  files: string[];
  summaries: ConditionSummary[];
  studies: StudyResult[];
}

export function studyPath({ folder }: Journal, { name }: PlannedStudy): string {
  return join(folder, RESULT_FILES.studies, `${name}.jsonl`);
}

/** Writes the tables and the report for all that the journal holds, be it the whole or a part. */
export async function writeResults(experiment: Experiment, journal: Journal): Promise<Results> {
  const files: string[] = [];
  const write = async (name: string, content: string) => {
    files.push(join(journal.folder, name));
    await writeWholeFile(files.at(-1)!, content);
  };

  const summaries = summarizeConditions(experiment, journal.outcomes);
  if (summaries.length > 0) {
    await write(RESULT_FILES.trials, toSpreadsheet(trialRows(experiment, journal.outcomes)));
    await write(RESULT_FILES.summary, toSpreadsheet(summaryRows(experiment, summaries)));
  }
  const studies: StudyResult[] = [];
  for (const study of experiment.studies.filter(({ index }) => journal.studies.has(index))) {
    const sensing = await readSensing(studyPath(journal, study));
    const stem = join(RESULT_FILES.studies, study.name);
    await write(`${stem}.csv`, toSpreadsheet(tableRows(sensing)));
    await write(`${stem}.slots.csv`, toSpreadsheet(slotRows(sensing)));
    studies.push({ planned: study, sensing });
  }
  const swept = sweptRows(studies);
  if (swept.length > 0) await write(RESULT_FILES.sweptStudies, toSpreadsheet(swept));
  await write(RESULT_FILES.report, reportOf(experiment, summaries, studies));
  return { files, summaries, studies };
}
