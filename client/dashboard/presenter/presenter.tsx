import { useLayoutEffect } from 'preact/hooks';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { live, phase } from '../state/feed.ts';
import { page, sheet, togglePresenting } from '../state/navigation.ts';
import { COMPARISON_CAPTION, Comparison, useComparableRuns } from '../widgets/comparison.tsx';
import { EXPLANATION_TITLE, Explanation } from '../widgets/explanation.tsx';
import { Frame } from './frame.tsx';
import { Gathering, Seats } from './gathering.tsx';
import { Running } from './running.tsx';

/** The view for the back row. It has no controls but the keys. */
export function Presenter({ room }: { room: RoomView }) {
  useLayoutEffect(() => {
    document.documentElement.classList.add('presenting');
    return () => document.documentElement.classList.remove('presenting');
  }, []);
  return (
    <div class="presenter">
      <Scene room={room} />
      <button type="button" class="leave" onClick={togglePresenting}>
        Leave the presenter view
      </button>
    </div>
  );
}

function Scene({ room }: { room: RoomView }) {
  if (sheet.value === 'join') return <Gathering room={room} />;
  if (sheet.value === 'comparison') return <Compared />;
  if (sheet.value === 'explainer') {
    return (
      <Frame headline={EXPLANATION_TITLE} caption="This screen only watches. The phones decide.">
        <Explanation />
      </Frame>
    );
  }
  const [run, playhead] = [phase.value, live.value];
  const isUnderWay = run?.status === 'preparing' || run?.status === 'running';
  const slot = playhead?.calmSlot.value;
  if (run && slot && (isUnderWay || page.value !== 'Lobby')) {
    return <Running key={run.id} playhead={playhead} slot={slot} run={run} />;
  }
  const isCalling = room.rollCall === 'running';
  const isMapped = room.nodes.some(({ position }) => position);
  if (isCalling || (isMapped && (isUnderWay || room.rollCall === 'done')))
    return <Seats room={room} isCalling={isCalling} />;
  return <Gathering room={room} />;
}

function Compared() {
  const runs = useComparableRuns();
  return (
    <Frame
      headline="This lecture's MIS runs"
      corner={runs?.[0]?.medium === 'simulated' && <span class="tag">Simulated</span>}
      caption={COMPARISON_CAPTION}
    >
      {runs && <Comparison runs={runs} />}
    </Frame>
  );
}
