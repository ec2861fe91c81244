import { Devices } from './devices/devices.tsx';
import { laptop } from './laptop/laptop.ts';
import { LaptopBar } from './laptop/laptop-bar.tsx';
import { Lobby } from './lobby/lobby.tsx';
import { NoRoom } from './no-room.tsx';
import { Presenter } from './presenter/presenter.tsx';
import { RehearsalBar } from './rehearsal-bar.tsx';
import { LiveRun } from './runs/live-run.tsx';
import { PastRuns } from './runs/past-runs.tsx';
import { Sensing } from './sensing/sensing.tsx';
import { Sheet } from './sheet.tsx';
import { command } from './state/api.ts';
import { connection, room } from './state/feed.ts';
import { clearMessages, failure, notice } from './state/messages.ts';
import {
  PAGES,
  page,
  presenting,
  sheet,
  togglePresenting,
  toggleSheet,
} from './state/navigation.ts';

export function App() {
  const view = connection.value === 'refused' ? undefined : room.value;
  if (view && presenting.value) return <Presenter room={view} />;
  return (
    <div class="dashboard">
      <header>
        <h1 class="brand">beeproom</h1>
        {view && (
          <>
            <nav class="row">
              {PAGES.map((name) => (
                <button
                  key={name}
                  type="button"
                  aria-current={page.value === name}
                  onClick={() => {
                    page.value = name;
                  }}
                >
                  {name}
                </button>
              ))}
            </nav>
            <div class="row end">
              <button type="button" onClick={() => toggleSheet('join')}>
                Room {view.code}
              </button>
              <button type="button" onClick={() => toggleSheet('explainer')}>
                Explain
              </button>
              <button type="button" onClick={togglePresenting}>
                Present
              </button>
            </div>
          </>
        )}
      </header>
      <div>
        {view?.rehearsal && <RehearsalBar {...view.rehearsal} />}
        {laptop.value && <LaptopBar />}
        <div role="status">{notice.value && <p class="banner notice">{notice.value}</p>}</div>
        <div role="alert">
          {connection.value === 'offline' && (
            <p class="banner">The server is out of reach. Reconnecting…</p>
          )}
          {view?.warning && <p class="banner">{view.warning}</p>}
          {view && view.crowd > 0 && <Crowd count={view.crowd} />}
          {failure.value && (
            <p class="banner row">
              {failure.value}
              <button type="button" class="end" onClick={clearMessages}>
                Dismiss
              </button>
            </p>
          )}
        </div>
      </div>
      <main>
        {!view && (connection.value === 'refused' ? <NoRoom /> : <p class="empty">Connecting…</p>)}
        {view && page.value === 'Lobby' && <Lobby room={view} />}
        {view && page.value === 'Run' && <LiveRun />}
        {view && page.value === 'Devices' && <Devices room={view} />}
        {view && page.value === 'Sensing' && <Sensing room={view} />}
        {view && page.value === 'Past runs' && <PastRuns />}
      </main>
      {view && sheet.value && <Sheet room={view} />}
    </div>
  );
}

function Crowd({ count }: { count: number }) {
  return (
    <p class="banner row">
      {count} nodes have come from one address, as no audience would.
      <button type="button" class="end" onClick={() => command('DELETE', '/room/crowd')}>
        Clear the crowd
      </button>
    </p>
  );
}
