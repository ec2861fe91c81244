import { dataTable, htmlPage } from '../../shared/files/report/page.ts';
import { escapeXml } from '../../shared/files/report/svg.ts';
import { tenths } from '../../shared/numbers.ts';
import { oneLine } from '../../shared/plain-text.ts';
import { toSpreadsheet } from '../formats/files/spreadsheet.ts';
import { energyOf, inRankOrder } from './ranking.ts';
import { type CheckResult, type Counterexample, VERDICTS } from './result.ts';
import { AWKWARD_KINDS, RANKING, SMALL_NODES } from './search/search.ts';

export const RANKING_METHOD = `Slots, beeps and listens are means for a node, from slot 0 to a stable solution, with a common start. Each file gets ${RANKING.trials} simulated trials on each of ${RANKING.graphs.join(' ')}. Energy is beeps plus listens.`;

const OWN_CHECK =
  'It was judged by its own check, and so is not ranked. Impose a problem with --problem.';

/** What was found of one file, as lines of text. */
export function describeResult(result: CheckResult): string[] {
  return findingsOf(result).map(oneLine);
}

function findingsOf(result: CheckResult): string[] {
  const { passed, error, counterexample, problem, judgedItself, trials, against, notes } = result;
  const remarks = [...notes, ...(passed && judgedItself ? [OWN_CHECK] : [])].map(
    (note) => `Note: ${note}`,
  );
  if (!passed)
    return [error!, ...(counterexample ? describeCounterexample(counterexample) : []), ...remarks];
  return [
    `No fault in ${trials.toLocaleString('en')} simulated trials of the problem ${problem}. That is no proof.`,
    `Graphs: every one of up to ${SMALL_NODES} nodes, and ${AWKWARD_KINDS} awkward kinds of up to 32.`,
    `Schedules: ${against.join('; ')}.`,
    ...remarks,
  ];
}

function describeCounterexample({
  names,
  edges,
  seed,
  wake,
  crash,
  arbitraryStart,
  input,
  trace,
  recording,
  command,
}: Counterexample): string[] {
  const links =
    edges.length === 0
      ? 'no edge'
      : `the ${edges.length === 1 ? 'edge' : 'edges'} ${edges.map((edge) => edge.join('-')).join(' ')}`;
  const eventsOf = (list: string | undefined, verb: string) =>
    list?.split(',').map((entry) => `Node ${entry.replace('@', ` ${verb} in slot `)}.`) ?? [];
  const schedule = [
    ...(wake === 'beep' ? ['Node 0 starts, and beeps wake the others.'] : eventsOf(wake, 'wakes')),
    ...eventsOf(crash, 'crashes'),
    ...(arbitraryStart ? ['The first states are arbitrary.'] : []),
    ...Object.entries(input ?? {}).map(([name, value]) => `Node ${name} has the input ${value}.`),
  ];
  return [
    [
      `The smallest case found has ${names.length} ${names.length === 1 ? 'node' : 'nodes'} and ${links}, with seed ${seed}.`,
      ...schedule,
    ].join(' '),
    '',
    ...trace,
    '',
    `Recording: ${recording}`,
    `Repeat it: ${command}`,
  ];
}

/** A heading, and a row for each file. */
export function rankingTable(
  results: readonly CheckResult[],
): [string[], ...(string | number | null)[][]] {
  const problems = new Set(results.flatMap(({ problem, timeRank }) => (timeRank ? [problem] : [])));
  const rows = inRankOrder(results).map(
    ({ file, verdict, problem, costs, timeRank = null, energyRank = null }) => [
      oneLine(problems.size > 1 && timeRank ? `${file} (${problem})` : file),
      VERDICTS[verdict],
      timeRank,
      energyRank,
      ...[costs?.slots, costs?.beepsPerNode, costs?.listensPerNode].map((value) =>
        value === undefined ? null : tenths(value),
      ),
    ],
  );
  return [['File', 'result', 'by time', 'by energy', 'slots', 'beeps', 'listens'], ...rows];
}

export function rankingCsv(results: readonly CheckResult[]): string {
  return toSpreadsheet(
    inRankOrder(results).map((result) => ({
      file: result.file,
      simulated: true,
      passed: result.passed,
      verdict: result.verdict,
      problem: result.problem,
      time_rank: result.timeRank,
      energy_rank: result.energyRank,
      slots: result.costs?.slots,
      beeps_per_node: result.costs?.beepsPerNode,
      listens_per_node: result.costs?.listensPerNode,
      energy: result.costs && energyOf(result.costs),
      error: result.error,
      command: result.counterexample?.command,
      student: result.student,
    })),
  );
}

export function reportPage(results: readonly CheckResult[]): string {
  const [headings, ...rows] = rankingTable(results);
  const sections = inRankOrder(results).map(
    (result) =>
      `<h2>${escapeXml(result.file)}: ${VERDICTS[result.verdict]}</h2>\n<pre>${describeResult(result).map(escapeXml).join('\n')}</pre>`,
  );
  const passed = results.filter((result) => result.passed).length;
  return htmlPage(
    `Checked algorithms: ${passed} of ${results.length} pass (simulated)`,
    [dataTable(headings, rows), `<p>${RANKING_METHOD}</p>`, ...sections].join('\n'),
  );
}
