import { useEffect, useState } from 'preact/hooks';
import type { Finding } from '../../../shared/beeping/records/inspection.ts';
import type { Report } from '../../../shared/beeping/records/report.ts';
import { reportAt } from '../../../shared/beeping/records/slot-columns.ts';
import { linked } from '../../../shared/beeping/referee/neighbourhoods.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';
import { findingOf } from '../state/finding.ts';
import type { Playhead } from '../state/playhead.ts';
import type { Slot } from '../state/timeline.ts';

const MOST_NAMED = 6;

const WITHOUT_FINDING = {
  asleep: 'It has not begun its algorithm.',
  ended: 'Its algorithm has ended.',
  differs: 'The algorithm has changed since this run, so its variables cannot be shown.',
  'no-code': 'Its code is not here, since a recording holds none.',
  'no-reports': 'Some of its reports are missing, so it cannot be run again.',
};

interface Props {
  playhead: Playhead;
  slot: Slot;
  index: number;
}

/** Why a node did what it did in the slot shown. */
export function Inspector({ playhead, slot, index }: Props) {
  const node = slot.roster.nodes[index]!;
  const report = reportAt(slot, index);
  const [found, setFound] = useState<Finding | Error>();
  useEffect(() => {
    let isWanted = true;
    const show = (finding: Finding | Error) => isWanted && setFound(finding);
    if (report) findingOf(playhead, index, slot.slot).then(show, show);
    return () => {
      isWanted = false;
      setFound(undefined);
    };
  }, [playhead, slot, index]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, by keyboard too
    <section class="card inspector" aria-label="Why did this node do that?" tabIndex={0}>
      <p>
        <b>
          In slot {slot.slot}, {emblemOf(node)} {shownName(node.name)}
        </b>{' '}
        {report ? `${deedOf(report)} ${beepersAround(slot, index)}` : 'took no part.'}
      </p>
      {report && found && <Found found={found} />}
    </section>
  );
}

function deedOf({ action, heard, idle }: Report): string {
  if (idle) return 'neither beeped nor listened.';
  if (action === 'skipped') return 'was too late to beep.';
  if (action === 'beep') return 'beeped.';
  return heard === null
    ? 'could not listen.'
    : `listened, and heard ${heard ? 'a beep' : 'silence'}.`;
}

function beepersAround({ roster: { nodes, graph }, actions }: Slot, index: number): string {
  if (!graph) return '';
  const neighbours = linked(nodes.length, graph).of(index);
  const beepers = [...neighbours].filter((other) => actions[other] === 'b');
  if (beepers.length === 0) return 'No neighbour beeped.';
  if (beepers.length > MOST_NAMED) return `${beepers.length} neighbours beeped.`;
  return `Neighbours that beeped: ${beepers.map((other) => shownName(nodes[other]!.name)).join(', ')}.`;
}

function Found({ found }: { found: Finding | Error }) {
  if (found instanceof Error) return <p class="bad">{found.message}</p>;
  if ('none' in found) return <p class="soft">{WITHOUT_FINDING[found.none]}</p>;
  const { file, excerpt, variables } = found;
  const indent = Math.min(...excerpt.map(({ text }) => text.search(/\S/)).filter((at) => at >= 0));
  return (
    <>
      <ul class="variables" aria-label="Variables, before and after the slot">
        {variables.map(({ name, before, after }) => (
          <li key={name} data-changed={before !== after}>
            {name} <b>{before === after ? after : `${before ?? ''} → ${after ?? ''}`}</b>
          </li>
        ))}
      </ul>
      <ol class="excerpt" aria-label={`Lines of ${file}`}>
        {excerpt.map(({ line, text }) => (
          <li key={line} value={line} aria-current={line === found.line ? 'step' : undefined}>
            <code>{text.slice(indent)}</code>
          </li>
        ))}
      </ol>
    </>
  );
}
