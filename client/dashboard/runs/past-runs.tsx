import { signal, useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { RunListing } from '../../../shared/beeping/records/run-view.ts';
import type { TwinResult } from '../../../shared/beeping/records/twin-result.ts';
import { attempt, download, request, requestJson } from '../state/api.ts';
import { algorithms, phase } from '../state/feed.ts';
import { page } from '../state/navigation.ts';
import { fetchRun, routeOf } from '../state/past-run.ts';
import type { Playhead } from '../state/playhead.ts';
import { FileField } from '../widgets/file-field.tsx';
import { Table } from '../widgets/table.tsx';
import { RecordedRun } from './recorded-run.tsx';

const DOWNLOADS = [
  ['Recording', 'recording', 'jsonl'],
  ['CSV', 'export/csv', 'csv'],
  ['GraphML', 'export/graphml', 'graphml'],
  ['Report', 'export/html', 'html'],
] as const;

const opened = signal<{ id: string; playhead: Playhead } | 'loading'>();

export async function openPastRun(id: string): Promise<void> {
  page.value = 'Past runs';
  opened.value = 'loading';
  await attempt(async () => {
    opened.value = { id, playhead: await fetchRun(id) };
  });
  if (opened.value === 'loading') opened.value = undefined;
}

export function PastRuns() {
  if (opened.value === 'loading') {
    return (
      <p class="empty" role="status">
        Loading the recording…
      </p>
    );
  }
  if (!opened.value) return <RunList />;
  const { id, playhead } = opened.value;
  return (
    <RecordedRun key={id} playhead={playhead}>
      <Review id={id} playhead={playhead} />
    </RecordedRun>
  );
}

function OpenFile() {
  async function upload(file: File) {
    const path = `/recordings?name=${encodeURIComponent(file.name)}`;
    await openPastRun((await requestJson<{ id: string }>('POST', path, file)).id);
  }
  return <FileField label="Open a recording from a file" onChoose={upload} />;
}

function RunList() {
  const runs = useSignal<RunListing[]>();
  async function list() {
    runs.value = (await requestJson<{ runs: RunListing[] }>('GET', '/runs')).runs;
  }
  function remove(id: string) {
    if (!confirm('Delete this run? This cannot be undone.')) return;
    void attempt(() => request('DELETE', routeOf(id)).then(list));
  }
  useEffect(() => void attempt(list), [phase.value?.id, phase.value?.status]);
  if (!runs.value?.length) {
    return (
      <div class="empty">
        <p>{runs.value ? 'No run has been recorded yet.' : 'Loading…'}</p>
        <OpenFile />
      </div>
    );
  }
  return (
    <section class="card">
      <div class="row">
        <h2>Past runs</h2>
        <div class="end">
          <OpenFile />
        </div>
      </div>
      <Table
        rows={runs.value}
        keyOf={({ id }) => id}
        columns={{
          Started: ({ id, startedAt }) => (startedAt ? new Date(startedAt).toLocaleString() : id),
          Algorithm: ({ algorithm }) =>
            algorithms.value.find(({ name }) => name === algorithm)?.title ?? algorithm,
          Medium: ({ medium }) => medium,
          Nodes: ({ nodes }) => nodes,
          Status: ({ status }) => status,
          Outcome: ({ valid, damage }) =>
            damage ? 'a damaged file' : valid ? 'solved' : 'not solved',
          Action: ({ id }) => (
            <div class="row">
              <button type="button" onClick={() => openPastRun(id)}>
                Open
              </button>
              <button type="button" onClick={() => remove(id)}>
                Delete
              </button>
            </div>
          ),
        }}
      />
    </section>
  );
}

function Review({ id, playhead }: { id: string; playhead: Playhead }) {
  const { slots } = playhead.timeline;
  const twin = useSignal<string>();

  async function compare() {
    const { summary, departure } = await requestJson<TwinResult>('GET', `${routeOf(id)}/twin`);
    twin.value = summary;
    if (departure && slots[departure.slot]) playhead.moveTo(slots[departure.slot]);
  }

  return (
    <>
      <div class="row">
        {DOWNLOADS.map(([label, path, extension]) => (
          <button
            key={label}
            type="button"
            onClick={() => download(`${routeOf(id)}/${path}`, `${id}.${extension}`)}
          >
            {label}
          </button>
        ))}
      </div>
      <div class="row">
        <button type="button" onClick={() => attempt(compare)}>
          Compare with the ideal twin
        </button>
        <button
          type="button"
          onClick={() => {
            opened.value = undefined;
          }}
        >
          All runs
        </button>
      </div>
      <p role="status">{twin.value}</p>
    </>
  );
}
