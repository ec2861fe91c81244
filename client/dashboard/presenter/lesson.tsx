import { log2 } from '../../../shared/beeping/model/algorithm.ts';
import { stateAt, stepAt } from '../../../shared/beeping/records/slot-columns.ts';
import type { Lesson } from '../../../shared/room/runs/lessons.ts';
import { forecast } from '../state/forecast.ts';
import type { Slot, Timeline } from '../state/timeline.ts';

/** What one of the paper's algorithms may assume, and how many phones are at each of its steps. */
export function LessonPanel({
  lesson,
  timeline,
  slot,
  slotMs,
}: {
  lesson: Lesson;
  timeline: Timeline;
  slot: Slot;
  slotMs: number;
}) {
  const { nodes } = slot.roster;
  const taken = nodes.map(({ seat }) => stepAt(slot, seat));
  const { parameters, grants } = nodes[0]!.plan;
  const constants = [
    ...(grants.sizeBound ? [`Size bound ${grants.sizeBound}`] : []),
    ...Object.entries(parameters).flatMap(([name, value]) => (value ? `${name} = ${value}` : [])),
  ];
  const wait = lesson.algorithm === 'known-size' ? waitIn(timeline, slot) : undefined;
  const expected = forecast(lesson, nodes.length, timeline.header.sound !== undefined, slotMs);
  return (
    <aside class="lesson">
      <p>
        <b>It assumes:</b> {lesson.assumes}
      </p>
      <ol>
        {lesson.steps.map((text, step) => {
          const count = taken.filter((one) => one === step).length;
          return (
            <li key={text} style={{ '--share': count / nodes.length }}>
              <b>{count}</b> {text}
            </li>
          );
        })}
      </ol>
      {wait && (
        <p class="wait" style={{ '--share': wait.left / wait.slots }}>
          The silence lasts {wait.left} more slots
        </p>
      )}
      <p class="small-print">
        <span class={expected.isUnlikely ? 'bad' : undefined}>
          {expected.isUnlikely ? expected.text : `Expect ${expected.text.toLowerCase()}`}
        </span>
        <span>{constants.join(', ')}</span>
      </p>
    </aside>
  );
}

/** Of Algorithm 1, while some node has no member beside it: how long until the first such stops waiting. */
function waitIn(timeline: Timeline, slot: Slot) {
  const { parameters, grants } = slot.roster.nodes[0]!.plan;
  const slots = parameters.c! * log2(grants.sizeBound!) ** 2;
  const latestFirst = timeline.upTo(slot, slots).reverse();
  const silences = slot.verdict.uncovered
    .filter((node) => stateAt(slot, node) === 'inactive')
    .map((node) => {
      const sinceBeep = latestFirst.findIndex(
        (one) => one.heard[node] === '1' || stepAt(one, node) !== 0,
      );
      return sinceBeep < 0 ? latestFirst.length : sinceBeep;
    });
  return silences.length > 0 && slot.counts.competing === 0
    ? { slots, left: Math.max(0, slots - Math.max(...silences)) }
    : undefined;
}
