import { dataTable, factTable, figure, htmlPage } from '../../../files/report/page.ts';
import { escapeXml } from '../../../files/report/svg.ts';
import { type Sensing, slotsIn } from '../../../protocol/study-record.ts';
import { findingsOf, simulatedLabel } from './findings.ts';
import { readable } from './readable.ts';
import { STUDIES } from './registry.ts';

const MOST_ROWS = 1000;

/** What kept slots from counting, so that a low count has a cause. */
function losses({ soundings }: Sensing): string {
  const unsent = soundings.flatMap(({ senders, answers }) =>
    senders.filter((some, slot) => some.some((node) => !answers[node]?.readings[slot]?.sent)),
  );
  const unanswered = soundings.flatMap(({ answers }) => answers.filter((answer) => !answer));
  return `${unsent.length} slots whose beep was not confirmed; ${unanswered.length} answers from nodes`;
}

/** The part of an HTML page that reports one study. */
export function sensingSection(sensing: Sensing): string {
  const { header, soundings, end } = sensing;
  const { study, ...settings } = header.request;
  const { title, method } = STUDIES[study];
  const { table, plots } = findingsOf(sensing);
  const { headings, rows } = readable(table.slice(0, MOST_ROWS));
  const nodes = header.nodes.map(({ name, passive, browser }) => {
    const notes = [browser, passive && 'passive'].filter(Boolean).join(', ');
    return notes ? `${name} (${notes})` : name;
  });
  return `<h2>${escapeXml(title + simulatedLabel(sensing))}</h2>
<p>${escapeXml(method)}</p>
${factTable([
  ['Started', header.startedAt],
  ['Status', [end?.status ?? 'no end on record', end?.error].filter(Boolean).join(': ')],
  ['Slots', `${slotsIn(soundings)} of ${header.slots}`],
  ['Lost', losses(sensing)],
  ['Nodes', nodes.join('; ')],
  ['Sound', `${header.profile.name}, at volume ${header.volume}`],
  ['Settings', JSON.stringify(settings, null, 1)],
  ['beeproom', header.product],
])}
${Object.entries(plots)
  .map(([name, plot]) => figure(`${study}-${name}`, plot))
  .join('\n')}
${table.length > MOST_ROWS ? `<p>The first ${MOST_ROWS} of ${table.length} rows. The CSV has them all.</p>` : ''}
${rows.length > 0 ? dataTable(headings, rows) : '<p>Nothing was measured.</p>'}`;
}

export function sensingPage(sensing: Sensing): string {
  return htmlPage(`Carrier sensing${simulatedLabel(sensing)}`, sensingSection(sensing));
}
