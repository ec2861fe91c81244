import { signal, useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { TwinResult } from '../../../shared/analysis/twin.ts';
import { lastOf } from '../../../shared/lists.ts';
import type { RunListing } from '../../../shared/protocol/run-view.ts';
import { attempt, download, requestJson } from '../state/api.ts';
import { phase } from '../state/feed.ts';
import { loadRecording, MOST_LOADED_SLOTS } from '../state/load-recording.ts';
import { page } from '../state/navigation.ts';
import { Playhead } from '../state/playhead.ts';
import { Table } from '../widgets/table.tsx';
import { RunDisplay, titleOf } from './run-display.tsx';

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
    const playhead = new Playhead(await loadRecording(id));
    playhead.moveTo(lastOf(playhead.timeline.slots));
    opened.value = { id, playhead };
  });
  if (opened.value === 'loading') opened.value = undefined;
}

export function PastRuns() {
  const selected = useSignal<string>();
  if (opened.value === 'loading') {
    return (
      <p class="empty" role="status">
        Loading the recording…
      </p>
    );
  }
  if (!opened.value) return <RunList />;
  const { id, playhead } = opened.value;
  const { end, slots } = playhead.timeline;
  const status =
    slots.length === MOST_LOADED_SLOTS
      ? `first ${slots.length} slots`
      : (end?.status ?? 'unfinished');
  return (
    <RunDisplay key={id} playhead={playhead} status={status} selected={selected}>
      <Review id={id} playhead={playhead} />
    </RunDisplay>
  );
}

function OpenFile() {
  async function upload(file: File) {
    const path = `/recordings?name=${encodeURIComponent(file.name)}`;
    await openPastRun((await requestJson<{ id: string }>('POST', path, file)).id);
  }
  return (
    <label>
      Open a recording from a file
      <input
        type="file"
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) void attempt(() => upload(file));
        }}
      />
    </label>
  );
}

function RunList() {
  const runs = useSignal<RunListing[]>();
  useEffect(() => {
    void attempt(async () => {
      runs.value = (await requestJson<{ runs: RunListing[] }>('GET', '/runs')).runs;
    });
  }, [phase.value?.id, phase.value?.status]);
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
          Algorithm: ({ algorithm }) => algorithm && titleOf(algorithm),
          Medium: ({ medium }) => medium,
          Nodes: ({ nodes }) => nodes,
          Status: ({ status }) => status,
          Outcome: ({ valid, damage }) =>
            damage ? 'a damaged file' : valid ? 'solved' : 'not solved',
          Action: ({ id }) => (
            <button type="button" onClick={() => openPastRun(id)}>
              Open
            </button>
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
    const { summary, departure } = await requestJson<TwinResult>('GET', `/runs/${id}/twin`);
    twin.value = summary;
    if (departure && slots[departure.slot]) playhead.moveTo(slots[departure.slot]);
  }

  return (
    <section class="card controls" aria-label="Review">
      <label class="dial">
        Slot
        <input
          type="range"
          min={0}
          max={slots.length - 1}
          value={playhead.slot.value?.slot}
          onInput={(event) => playhead.moveTo(slots[event.currentTarget.valueAsNumber])}
        />
      </label>
      <div class="row">
        {DOWNLOADS.map(([label, path, extension]) => (
          <button
            key={label}
            type="button"
            onClick={() => download(`/runs/${id}/${path}`, `${id}.${extension}`)}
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
    </section>
  );
}
