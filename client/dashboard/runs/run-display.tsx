import type { Signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import type { RecordOf } from '../../../shared/beeping/records/recording.ts';
import { percent } from '../../../shared/numbers.ts';
import { shownText } from '../../look/names.ts';
import { useDrawnGraph } from '../graph/drawn-graph.ts';
import { GraphView } from '../graph/graph-view.tsx';
import type { Scene } from '../graph/scene.ts';
import type { Playhead } from '../state/playhead.ts';
import { describeMedium, titleOf } from '../state/run-labels.ts';
import { Events } from './events.tsx';
import { Inspector } from './inspector.tsx';
import { Raster } from './raster.tsx';
import { StatePlot } from './state-plot.tsx';
import { Steps } from './steps.tsx';
import { Verdict } from './verdict.tsx';

/** What makes this run a scenario, in the audience's words. */
function describeRules({ rules, definition }: RecordOf<'header'>): string {
  const { wake, join, miss, falseAlarm } = rules;
  return [
    wake?.startsWith('beep') && 'Beeps wake the sleepers.',
    join && 'Some join late.',
    miss && `${percent(miss)} of beeps are missed.`,
    falseAlarm && `${percent(falseAlarm)} false alarms.`,
    definition?.halts && 'Decisions are final: nothing repairs a crash.',
  ]
    .filter(Boolean)
    .join(' ');
}

interface Props {
  playhead: Playhead;
  status: string;
  /** While the slots go by, nobody could read a node's variables. */
  isMoving: boolean;
  selected: Signal<string | undefined>;
  scene?: Scene;
  /** The controls, beside the graph. */
  children: ComponentChildren;
}

/** One run, live or past, at its playhead. */
export function RunDisplay({ playhead, status, isMoving, selected, scene, children }: Props) {
  const { timeline } = playhead;
  const { header, definition } = timeline;
  const slot = playhead.calmSlot.value;
  const graph = useDrawnGraph(playhead.roster);
  const { nodes, clique } = graph;
  const picked = nodes.findIndex(({ name }) => name === selected.value);
  const isInspected = slot && !isMoving && picked >= 0;
  return (
    <div class="run-display">
      <section class="card">
        <div class="row">
          <h2>{titleOf(header)}</h2>
          <span class="tag">{describeMedium(header)}</span>
          <p class="soft">
            {clique && 'Everyone hears everyone. '}
            {describeRules(header)} Seed {header.seed}
          </p>
          <p class="end clock">
            {status} <b>Slot {slot?.slot ?? '–'}</b>
          </p>
        </div>
        {timeline.end?.error && (
          <p class="bad" role="alert">
            {shownText(
              timeline.end.error,
              nodes.map(({ name }) => name),
            )}
          </p>
        )}
        <GraphView graph={graph} playhead={playhead} selected={selected} scene={scene} />
      </section>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: on a low screen it scrolls, by keyboard too */}
      <div class="stack" tabIndex={0}>
        {isInspected && <Inspector playhead={playhead} slot={slot} index={picked} />}
        {slot ? (
          <Verdict slot={slot} playhead={playhead} />
        ) : (
          <p class="card empty">No slot has ended yet.</p>
        )}
        <Events playhead={playhead} />
        {children}
        {slot && definition.steps.length > 0 && (
          <Steps steps={definition.steps} slot={slot} selected={selected.value} />
        )}
        <StatePlot playhead={playhead} />
      </div>
      <Raster playhead={playhead} selected={selected} />
    </div>
  );
}
