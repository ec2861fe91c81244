import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { RunListing } from '../../../shared/beeping/records/run-view.ts';
import { LESSONS } from '../../../shared/room/runs/lessons.ts';
import { attempt, requestJson } from '../state/api.ts';
import { algorithms, live, phase } from '../state/feed.ts';

/** Runs belong to one lecture while they are less than this apart. */
const LECTURE_GAP_MS = 30 * 60_000;
const MOST_ROWS = 6;
const POWERS = ['', '', '²', '³'];

/** The other ready-made runs have a graph or an adversary of their own. */
const isPlain = (scenario = 'neighbours') => /^(neighbours|crash|algorithm-\d)$/.test(scenario);

/** The latest run of each MIS algorithm in the latest lecture, on the same medium. The list has the newest first. */
function comparable(runs: readonly RunListing[]): RunListing[] {
  const gapAfter = (at: number) =>
    Date.parse(runs[at - 1]?.startedAt ?? '') - Date.parse(runs[at]!.startedAt ?? '');
  const end = runs.findIndex((_, at) => gapAfter(at) > LECTURE_GAP_MS);
  const lecture = runs
    .slice(0, end < 0 ? undefined : end)
    .filter(({ algorithm, scenario, nodes }) => {
      const known = algorithms.value.find(({ name }) => name === algorithm);
      return known && (known.problem?.name ?? 'mis') === 'mis' && nodes > 0 && isPlain(scenario);
    });
  const alike = lecture.filter(
    ({ medium, model }) => medium === lecture[0]!.medium && model === lecture[0]!.model,
  );
  // A run that was stopped early must not hide one that got there.
  const best = [...new Set([...alike.filter(({ firstStable }) => firstStable), ...alike])];
  const order = [...LESSONS, ...best].map(({ algorithm }) => algorithm);
  const rank = ({ algorithm }: RunListing) => order.indexOf(algorithm);
  return best
    .filter((run) => run === best.find(({ algorithm }) => algorithm === run.algorithm))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_ROWS);
}

export function useComparableRuns(): RunListing[] | undefined {
  const runs = useSignal<RunListing[]>();
  const isStable = live.value?.calmSlot.value?.verdict.stableAtSlot != null;
  useEffect(() => {
    void attempt(async () => {
      runs.value = comparable((await requestJson<{ runs: RunListing[] }>('GET', '/runs')).runs);
    });
  }, [phase.value?.id, isStable]);
  return runs.value;
}

export const COMPARISON_CAPTION =
  "The paper's bounds leave out a constant, so they tell only how the time grows.";

export function Comparison({ runs }: { runs: readonly RunListing[] }) {
  if (runs.length === 0) return <p class="empty">No MIS has been sought yet.</p>;
  const rows = runs.map(({ algorithm, nodes, firstStable }) => {
    const power = LESSONS.find((lesson) => lesson.algorithm === algorithm)?.logPower;
    const count = firstStable?.nodes ?? nodes;
    const title = algorithms.value.find(({ name }) => name === algorithm)!.title.replace(/:.*/, '');
    return {
      title,
      count,
      firstStable,
      power,
      bound: power && Math.round(Math.log2(count) ** power),
    };
  });
  const mostSlots = Math.max(
    ...rows.flatMap(({ firstStable, bound }) => [firstStable?.slots ?? 0, bound ?? 0]),
  );
  const mostBeeps = Math.max(...rows.map(({ firstStable }) => firstStable?.beepsPerNode ?? 0));
  return (
    <table class="comparison">
      <thead>
        <tr>
          <td />
          <th scope="col">Slots to a stable MIS</th>
          <th scope="col">The paper's bound</th>
          <th scope="col">Beeps by each node</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ title, count, firstStable, power, bound }) => (
          <tr key={title}>
            <th scope="row">
              {title} <small>n = {count}</small>
            </th>
            <Bar
              kind="slots"
              share={(firstStable?.slots ?? 0) / mostSlots}
              text={firstStable?.slots ?? 'not reached'}
            />
            <Bar
              kind="bound"
              share={(bound ?? 0) / mostSlots}
              text={power ? `log${POWERS[power]} n = ${bound}` : 'not in the paper'}
            />
            <Bar
              kind="beeps"
              share={(firstStable?.beepsPerNode ?? 0) / mostBeeps}
              text={firstStable?.beepsPerNode.toFixed(1)}
            />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Bar({ kind, share, text }: { kind: string; share: number; text?: string | number }) {
  return (
    <td>
      {text}
      <div class={`bar ${kind}`} style={{ '--share': share || 0 }} />
    </td>
  );
}
