import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { RunRules } from '../../shared/beeping/model/rules.ts';
import { definitionIn } from '../../shared/beeping/records/definition.ts';
import type { ChannelCounts, RecordOf, RunRecord } from '../../shared/beeping/records/recording.ts';
import { linksOf, NO_CHANNEL_USE, RunDigest } from '../../shared/beeping/records/run-view.ts';
import { listenedAt, outputAt, stateAt } from '../../shared/beeping/records/slot-columns.ts';
import type { RunEvent } from '../../shared/beeping/records/story.ts';
import type { LinePlot } from '../../shared/files/report/line-plot.ts';
import { dataTable, factTable, figure, htmlPage } from '../../shared/files/report/page.ts';
import { progressCounts, progressLabels } from '../../shared/files/report/progress-counts.ts';
import {
  describeCauses,
  describeRate,
  errorRates,
  simOptions,
} from '../../shared/files/report/rates.ts';
import { escapeXml } from '../../shared/files/report/svg.ts';
import { median } from '../../shared/statistics.ts';
import { simCommand } from '../simulator/command.ts';
import { availableAlgorithm } from './recorded-algorithm.ts';
import { describeEnd, Twin } from './twin.ts';

/** With the beeps and listens of all nodes up to it. */
type Slot = RecordOf<'slot'> & { beeps: number; listens: number };

const MOST_POINTS = 300;
const MOST_ACTIONS = 100;

/** Evenly spaced slots of a run of any length, in bounded memory. */
class SlotSample {
  slots: Slot[] = [];
  stride = 1;
  last?: Slot;

  add(record: RecordOf<'slot'>): void {
    let { beeps = 0, listens = 0 } = this.last ?? {};
    for (let index = 0; index < record.actions.length; index++) {
      if (record.actions[index] === 'b') beeps++;
      if (listenedAt(record, index)) listens++;
    }
    this.last = { ...record, beeps, listens };
    if (record.slot % this.stride === 0) this.slots.push(this.last);
    if (this.slots.length <= MOST_POINTS) return;
    this.stride *= 2;
    this.slots = this.slots.filter(({ slot }) => slot % this.stride === 0);
  }
}

/** Green, amber, blue and grey, as in the viewer above the plot. */
const STATE_COLOURS = ['#009e73', '#e69f00', '#0072b2', '#777777'];

function plotsOf(slots: Slot[], header: RecordOf<'header'>): Record<string, LinePlot> {
  const { medium } = header;
  const labels = progressLabels(definitionIn(header).problem.name);
  const plot = (
    title: string,
    unit: string,
    lines: Record<string, (slot: Slot) => number>,
    colours: string[] = [],
  ) => ({
    title: `${title} (${medium} medium)`,
    x: { label: 'slot' },
    y: { label: unit },
    series: Object.entries(lines).map(([label, value], at) => ({
      label,
      colour: colours[at],
      points: slots.map((record) => [record.slot, value(record)] as const),
    })),
  });
  const count = (state: string) => (record: Slot) =>
    [...record.states].filter((_, index) => stateAt(record, index) === state).length;
  const level = (heard: string) => (record: Slot) =>
    median(
      (record.levelDb ?? []).filter(
        (db, index): db is number =>
          db !== null && record.heard[index] === heard && record.actions[index] === 'l',
      ),
    );
  return {
    states: plot(
      'States',
      'nodes',
      {
        [labels.mis]: (record) => progressCounts(record).mis,
        [labels.competing]: (record) => progressCounts(record).competing,
        [labels.inactive]: (record) => progressCounts(record).inactive,
        'asleep or away': (record) => count('asleep')(record) + count('away')(record),
      },
      STATE_COLOURS,
    ),
    energy: plot('Energy so far', 'slots, for the mean node', {
      beeps: ({ beeps, states }) => beeps / states.length,
      listens: ({ listens, states }) => listens / states.length,
    }),
    errors: plot('Channel errors so far', 'count', {
      'missed beeps': ({ channel }) => channel.missed,
      'false alarms': ({ channel }) => channel.falseAlarms,
      'skipped beeps': ({ channel }) => channel.skipped,
      'could not listen': ({ channel }) => channel.deaf,
    }),
    ...(slots.some(({ levelDb }) => levelDb) && {
      levels: plot('Median level among listeners', 'dB', {
        'heard a beep': level('1'),
        'heard silence': level('0'),
      }),
    }),
  };
}

/** The command that simulates the run's rules on its graph, with the error rates that it met. */
function commandFor(rules: RunRules, graph: string, channel: ChannelCounts): string {
  const { miss, falseAlarm, wake, ...others } = rules;
  const offline = { ...others, wake: wake === 'host' ? undefined : wake };
  return `${simCommand(offline, { graph })} ${simOptions(channel)}`;
}

function soundFacts({ sound }: RecordOf<'header'>): [string, string][] {
  if (!sound) return [];
  const graph = sound.overlay ? 'on lanes' : `in open air at reach ${sound.reach}`;
  return [['Sound', `${sound.profile.name}, at volume ${sound.volume}, ${graph}`]];
}

function withoutTwin(header: RecordOf<'header'>, slot?: RecordOf<'slot'>): string {
  const { valid = false, stableAtSlot = null } = slot?.verdict ?? {};
  const mis = [...(slot?.states ?? '')].filter((_, index) => stateAt(slot!, index) === 'mis');
  const end = describeEnd({ valid, stableAtSlot, mis }, definitionIn(header).problem);
  return `The run ended with ${end}. To compare it with the ideal model, export it with --algorithm and its file.`;
}

function storySection(events: readonly RunEvent[]): string {
  const rows = events.map(({ slot, text }) => [slot, text]);
  return rows.length > 0 ? `<h2>What happened</h2>\n${dataTable(['slot', 'event'], rows)}` : '';
}

function actionSection(actions: RecordOf<'action'>[]): string {
  if (actions.length === 0) return '';
  const rows = actions
    .slice(0, MOST_ACTIONS)
    .map(({ slot, action }) => [slot, Object.values(action).join(' ')]);
  const cut =
    actions.length > MOST_ACTIONS ? `<p>The first ${MOST_ACTIONS} of ${actions.length}.</p>` : '';
  return `<h2>What the host did</h2>${cut}\n${dataTable(['slot', 'action'], rows)}`;
}

interface ReportSetting {
  /** Begins the name of each file of the export. */
  stem: string;
  algorithms: readonly Algorithm[];
  /** Gives the HTML that shows the run itself, once all records have been read. */
  viewer(): string;
}

/** What one run came to, as a page. */
export async function* toReportPage(
  records: AsyncIterable<RunRecord>,
  { stem, algorithms, viewer }: ReportSetting,
): AsyncGenerator<string> {
  const [digest, sample] = [new RunDigest(), new SlotSample()];
  let twin: Twin | undefined;
  const actions: RecordOf<'action'>[] = [];
  for await (const record of records) {
    digest.add(record);
    const algorithm = record.type === 'header' && availableAlgorithm(record, algorithms);
    if (algorithm) twin = new Twin(algorithm);
    twin?.add(record);
    if (record.type === 'slot') sample.add(record);
    if (record.type === 'action') actions.push(record);
  }
  const { header, nodes, graph, slot, end } = digest;
  if (!header) return;
  const { algorithm, ...rules } = header.rules;
  const channel = slot?.channel ?? NO_CHANNEL_USE;
  const { miss, falseAlarm } = errorRates(channel);
  const title = `${algorithm} on the ${header.medium} medium: run ${header.id}`;
  const plotted = [...new Set([...sample.slots, ...(sample.last ? [sample.last] : [])])];
  const body = `${viewer()}
${factTable([
  ['Started', header.startedAt],
  ['Status', [end?.status ?? 'no end on record', end?.error].filter(Boolean).join(': ')],
  ['Seed', header.seed],
  ['Settings', Object.keys(rules).length > 0 ? JSON.stringify(rules) : 'defaults'],
  ['Graph', `${nodes.length} nodes, ${graph ? linksOf(graph, nodes.length).length : 0} edges`],
  ['Slots', `${slot ? slot.slot + 1 : 0}, at first ${header.slotMs} ms each`],
  ...soundFacts(header),
  ['beeproom', header.product],
])}
<h2>Outcome, beside the ideal model</h2>
<p>${escapeXml(twin?.result.summary ?? withoutTwin(header, slot))}</p>
${slot?.verdict.doubtful ? '<p>The verdict depends on a marginal or one-way link.</p>' : ''}
${slot?.verdict.complete === false ? '<p>Some reports of the last slot are missing.</p>' : ''}
<h2>Channel</h2>
${factTable([
  ['Missed beeps', describeRate(miss)],
  ['False alarms', describeRate(falseAlarm)],
])}
<p>${describeCauses([channel])}</p>
<p>To simulate with these rates, export the graph as GraphML and run this in its folder:</p>
<pre>${escapeXml(commandFor({ ...header.rules, algorithm: header.definition?.file ?? algorithm }, `${stem}.graphml`, channel))}</pre>
<h2>Plots</h2>
${sample.stride > 1 ? `<p>One slot in ${sample.stride} is drawn.</p>` : ''}
${Object.entries(plotsOf(plotted, header))
  .map(([name, plot]) => figure(name, plot))
  .join('\n')}
${storySection(digest.story.events)}
${actionSection(actions)}
<h2>Final ${slot?.outputs ? 'outputs' : 'states'}</h2>
${factTable(nodes.map(({ seat: index, name }) => [name, !slot ? 'asleep' : slot.outputs ? String(outputAt(slot, index)) : stateAt(slot, index)]))}`;
  yield htmlPage(title, body);
}
