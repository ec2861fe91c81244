import '../jitless.ts';
import { render } from 'preact';
import baseStyle from '../../public/base.css?inline';
import dashboardStyle from '../../public/dashboard.css?inline';
import { RecordedRun } from '../dashboard/runs/recorded-run.tsx';
import { loadRecording } from '../dashboard/state/load-recording.ts';
import { fromBase64, gunzipStream } from '../packing.ts';

// Shows the recording that an exported report holds, in the dashboard's views.

const OWN_STYLE =
  ':host { display: block; padding: 0.7rem } .dashboard { display: block } @media (min-width: 1001px) { .dashboard { height: 42rem } }';

async function show(holder: HTMLElement): Promise<void> {
  const packed = fromBase64(document.getElementById('recording')!.textContent!);
  const playhead = await loadRecording(gunzipStream(packed), 'The report');
  playhead.moveTo(playhead.timeline.slots[0]);
  // The dashboard's styles and the report's must not reach each other.
  const style = (baseStyle + dashboardStyle).replaceAll(':root', ':host') + OWN_STYLE;
  render(
    <>
      <style>{style}</style>
      <div class="dashboard">
        <RecordedRun playhead={playhead} />
      </div>
    </>,
    holder.attachShadow({ mode: 'open' }),
  );
}

void show(document.getElementById('viewer')!);
