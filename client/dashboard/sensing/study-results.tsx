import { useSignal } from '@preact/signals';
import { useEffect, useMemo } from 'preact/hooks';
import { type Plot, plotUrl } from '../../../shared/files/report/plot.ts';
import type { SensingView } from '../../../shared/protocol/sensing-view.ts';
import { readable } from '../../../shared/room/studies/kinds/readable.ts';
import { STUDIES } from '../../../shared/room/studies/kinds/registry.ts';
import type { Findings, Row } from '../../../shared/room/studies/kinds/study.ts';
import { attempt, command, download, request, requestJson } from '../state/api.ts';
import { Table } from '../widgets/table.tsx';

const DOWNLOADS = [
  ['Report', 'export/html', 'html'],
  ['Table as CSV', 'export/csv', 'csv'],
  ['Slots as CSV', 'export/slots.csv', 'slots.csv'],
  ['Recording', 'recording', 'jsonl'],
] as const;

const MOST_ROWS = 60;

export function titleOf({ study }: SensingView): string {
  return study ? STUDIES[study].title : 'A damaged file';
}

export function StudyResults({ study, onDeleted }: { study: SensingView; onDeleted(): void }) {
  const { id, status, error, doneSlots, slots, remainingS } = study;
  const running = status === 'running';
  const findings = useSignal<Findings>();
  const route = `/sensing/${encodeURIComponent(id)}`;

  useEffect(() => {
    if (running || doneSlots === 0) return;
    void attempt(async () => {
      findings.value = await requestJson<Findings>('GET', `${route}/findings`);
    });
  }, [running]);

  function remove() {
    if (!confirm('Delete this study? This cannot be undone.')) return;
    void attempt(() => request('DELETE', route).then(onDeleted));
  }

  return (
    <section class="card" aria-label="Results">
      <div class="row">
        <h2>{titleOf(study)}</h2>
        <span class="tag" role="status">
          {status}
        </span>
        <span class="note soft">
          {doneSlots} of {slots} slots{running && `, about ${remainingS} s left`}
        </span>
        <button type="button" onClick={running ? () => command('POST', `${route}/stop`) : remove}>
          {running ? 'Stop' : 'Delete'}
        </button>
      </div>
      {running && <progress aria-label="Slots played" max={slots} value={doneSlots} />}
      {error && <p class="bad">{error}</p>}
      {findings.value && (
        <>
          <div class="row">
            {DOWNLOADS.map(([label, path, ending]) => (
              <button
                key={label}
                type="button"
                onClick={() => download(`${route}/${path}`, `${id}.${ending}`)}
              >
                {label}
              </button>
            ))}
          </div>
          <div class="plots">
            {Object.entries(findings.value.plots).map(([name, plot]) => (
              <Figure key={name} fileName={`${id}-${name}.svg`} plot={plot} />
            ))}
          </div>
          <FindingsTable table={findings.value.table} />
        </>
      )}
    </section>
  );
}

function Figure({ fileName, plot }: { fileName: string; plot: Plot }) {
  const url = useMemo(() => plotUrl(plot), [plot]);
  return (
    <figure>
      <img alt={plot.title} src={url} />
      <figcaption>
        <a download={fileName} href={url}>
          Save as SVG
        </a>
      </figcaption>
    </figure>
  );
}

function FindingsTable({ table }: { table: Row[] }) {
  const { headings, rows } = readable(table.slice(0, MOST_ROWS));
  const columns = headings.map((heading, at) => [heading, (row: number) => rows[row]![at]]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: on a phone it scrolls, by keyboard too
    <div class="wide" tabIndex={0}>
      <Table rows={[...rows.keys()]} keyOf={String} columns={Object.fromEntries(columns)} />
      {table.length > MOST_ROWS && (
        <p class="soft">
          The first {MOST_ROWS} of {table.length} rows. The CSV has them all.
        </p>
      )}
    </div>
  );
}
