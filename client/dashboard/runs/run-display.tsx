import type { Signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import type { RecordOf } from '../../../shared/beeping/records/recording.ts';
import { linksOf } from '../../../shared/beeping/records/run-view.ts';
import { percent } from '../../../shared/numbers.ts';
import { shownText } from '../../look/names.ts';
import { GraphView } from '../graph/graph-view.tsx';
import { LARGEST_DRAWN_CLIQUE } from '../graph/layout.ts';
import type { Scene } from '../graph/scene.ts';
import type { Playhead } from '../state/playhead.ts';
import { Raster } from './raster.tsx';
import { StatePlot } from './state-plot.tsx';
import { Steps } from './steps.tsx';
import { Verdict } from './verdict.tsx';

/** The first recordings hold no title. */
function titleOf({ definition, rules }: RecordOf<'header'>): string {
  return (
    (definition ?? algorithms.find(({ name }) => name === rules.algorithm))?.title ??
    rules.algorithm
  );
}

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

function describeMedium({ medium, model, sound }: RecordOf<'header'>): string {
  if (model) return model === 'ideal' ? 'Simulated offline' : 'Simulated in the room model';
  if (medium === 'simulated') return 'Simulated';
  return sound?.overlay ? 'By sound, on lanes' : 'By sound, in open air';
}

interface Props {
  playhead: Playhead;
  status: string;
  selected: Signal<string | undefined>;
  scene?: Scene;
  /** The controls, beside the graph. */
  children: ComponentChildren;
}

/** One run, live or past, at its playhead. */
export function RunDisplay({ playhead, status, selected, scene, children }: Props) {
  const { timeline } = playhead;
  const { header, definition } = timeline;
  const slot = playhead.calmSlot.value;
  const { nodes, graph: record } = playhead.roster;
  const clique = record?.clique ?? false;
  const graph = useMemo(() => {
    const drawn = record && !(clique && nodes.length > LARGEST_DRAWN_CLIQUE);
    const links = drawn ? linksOf(record, nodes.length) : [];
    return { nodes, clique, links, positions: record?.positions };
  }, [nodes, record, clique]);
  return (
    <div class="run-display">
      <section class="card">
        <div class="row">
          <h2>
            <span class="kicker">Algorithm</span> {titleOf(header)}
          </h2>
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
            {shownText(timeline.end.error, nodes)}
          </p>
        )}
        <GraphView graph={graph} playhead={playhead} selected={selected} scene={scene} />
      </section>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: on a low screen it scrolls, by keyboard too */}
      <div class="stack" tabIndex={0}>
        {slot ? (
          <Verdict slot={slot} problem={definition.problem} />
        ) : (
          <p class="card empty">No slot has ended yet.</p>
        )}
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
