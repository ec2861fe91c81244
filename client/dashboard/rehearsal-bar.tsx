import { percent } from '../../shared/numbers.ts';
import type { RehearsalView } from '../../shared/protocol/room-view.ts';
import { command } from './state/api.ts';
import { page } from './state/navigation.ts';

async function endRehearsal(): Promise<void> {
  await command('DELETE', '/rehearsal');
  page.value = 'Lobby';
}

/** On every page, and in the presenter view too, for as long as the phones are modelled. */
export function RehearsalBar({ speed, realPhones, lastEvent }: RehearsalView) {
  const cause = (event: string) => () => command('POST', '/rehearsal/events', { event });
  return (
    <section class="rehearsal row" aria-label="Rehearsal">
      <span class="tag">Simulated</span>
      <p role="status">
        A rehearsal: the phones and their sound are modelled.{' '}
        {speed < 1 && <b>This machine cannot keep up, so time runs at {percent(speed)} speed. </b>}
        {realPhones > 0 && <b>Real phones that wait for it to end: {realPhones}. </b>}
        {lastEvent}
      </p>
      <div class="row end">
        <button type="button" onClick={cause('latecomer')}>
          Add a latecomer
        </button>
        <button type="button" onClick={cause('mishap')}>
          Cause a mishap
        </button>
        <button type="button" onClick={endRehearsal}>
          End the rehearsal
        </button>
      </div>
    </section>
  );
}
