import { dataTable, factTable, figure, htmlPage } from '../../shared/files/report/page.ts';
import { describeRate } from '../../shared/files/report/rates.ts';
import { escapeXml } from '../../shared/files/report/svg.ts';
import { tenths } from '../../shared/numbers.ts';
import { sensingSection } from '../../shared/room/studies/kinds/report.ts';
import { version } from '../runtime/version.ts';
import type { Experiment } from './experiment.ts';
import { linesAlong, plotsOf } from './plots.ts';
import { growthSection } from './scaling.ts';
import { MEDIA } from './schema.ts';
import { comparisonSection, type StudyResult } from './study-results.ts';
import { goalOf } from './sweeping.ts';
import { type ConditionSummary, describeLabels, labelNames } from './tables.ts';
import { timeColumns } from './time-columns.ts';

export function reportOf(
  experiment: Experiment,
  summaries: ConditionSummary[],
  studies: StudyResult[],
): string {
  const { title, medium, file } = experiment;
  const trials = summaries.reduce((sum, { outcomes }) => sum + outcomes.length, 0);
  const tally = (name: string, done: number, planned: number): [string, string][] =>
    planned === 0
      ? []
      : [[name, done === planned ? String(done) : `${done} of ${planned}: incomplete`]];
  const source = file.text.trimEnd().split('\n').map(escapeXml).join('\n');
  const sections = [
    factTable([
      ['Medium', MEDIA[medium].label],
      ...tally('Trials', trials, experiment.trials.length),
      ...tally('Studies', studies.length, experiment.studies.length),
      ['beeproom', version],
    ]),
    summaries.length > 0 ? trialSection(experiment, summaries) : '',
    comparisonSection(studies),
    ...studies.map(
      ({ planned: { labels }, sensing }) =>
        (labels ? `<h2>At ${escapeXml(describeLabels(labels))}</h2>\n` : '') +
        sensingSection(sensing),
    ),
    `<h2>The experiment file</h2>\n<pre>${source}</pre>`,
  ];
  return htmlPage(title, sections.join('\n'));
}

function trialSection(
  { medium, algorithms, conditions }: Experiment,
  summaries: ConditionSummary[],
): string {
  const names = labelNames(summaries);
  const counted = summaries.some(({ wrongSlots }) => wrongSlots);
  const times = timeColumns(summaries);
  const table = dataTable(
    [
      ...names,
      'nodes',
      ...times.headings,
      "a node's decision",
      'beeps per node',
      'listens per node',
      'failed trials',
      ...(counted ? ['wrong slots'] : []),
    ],
    summaries.map((summary) => {
      const {
        labels,
        nodes: { least, most },
        decisionSlots,
        failed,
        wrongSlots,
      } = summary;
      return [
        ...names.map((name) => (labels[name] === undefined ? null : String(labels[name]))),
        least === most ? most : `${least} to ${most}`,
        ...times.cellsOf(summary),
        ...[decisionSlots.median, summary.meanBeepsPerNode, summary.meanListensPerNode].map(
          (value) => value && tenths(value),
        ),

        describeRate(failed),
        ...(wrongSlots ? [describeRate(wrongSlots)] : []),
      ];
    }),
  );
  const { hold, slots } = conditions[0]!;
  const limit = MEDIA[medium].live ? `fit in its ${slots} slots` : `begin within ${slots} slots`;
  const plots = plotsOf(summaries, MEDIA[medium].label, goalOf(algorithms)).map(([name, plot]) =>
    figure(name, plot),
  );
  const growth = growthSection(
    linesAlong(
      summaries,
      'size',
      names.filter((name) => name !== 'size'),
    ),
  );
  return `${growth}<h2>Trials</h2>
<p>Slots count from the last wake, join, crash or change of the graph to the start of a streak of ${hold} stable slots.
A trial fails if no such streak can ${limit}. It then counts as longer than the limit, so there is no median where more than half fail.
A node's own decision counts from its waking, and is averaged over the nodes of a trial.
Beeps and listens count from slot 0 to the start of the streak.
${counted ? 'A wrong slot is a missed beep or a false alarm. Its interval takes slots as independent, which is too narrow for errors that come in bursts.' : ''}</p>
${plots.join('\n')}
${table}`;
}
