import { signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { type StudyName, sensingRequestSchema } from '../../../shared/protocol/study-request.ts';
import { STUDIES } from '../../../shared/room/studies/kinds/registry.ts';
import { durationS, scriptFor } from '../../../shared/room/studies/kinds/script.ts';
import { profiles } from '../../../shared/sound/beep/profile.ts';
import { emblemOf } from '../../look/emblem.ts';
import { shownName } from '../../look/names.ts';
import { command } from '../state/api.ts';

function edgesOf(band: string) {
  const [lowHz, highHz] = band.split('-').map(Number);
  return { lowHz, highHz };
}

interface Sweep {
  field: string;
  label: string;
  read(word: string): unknown;
}

/** The list that each sweep takes. */
const SWEEPS: Partial<Record<StudyName, Sweep>> = {
  volume: { field: 'volumes', label: 'Volumes, such as 0.01 0.1 1', read: Number },
  'tone-length': { field: 'tonesMs', label: 'Tones in ms, such as 30 60', read: Number },
  'slot-length': { field: 'slotsMs', label: 'Slots in ms, such as 100 200', read: Number },
  band: { field: 'bands', label: 'Bands in Hz, such as 4000-8000', read: edgesOf },
  simultaneous: { field: 'counts', label: 'Senders at once, such as 1 2 4', read: Number },
};

/** Kept outside the form, so that it is still there after a look at another page. */
const draft = signal({
  study: 'links' as StudyName,
  repeats: '',
  points: '',
  listeners: [] as string[],
});

function edit(changes: Partial<typeof draft.value>): void {
  draft.value = { ...draft.value, ...changes };
}

function requestFor(names: string[]) {
  const { study, repeats, points, listeners } = draft.value;
  const sweep = SWEEPS[study];
  const words = points.replace(/\s*-\s*/g, '-').match(/[^\s,;]+/g);
  return {
    study,
    repeats: repeats ? Number(repeats) : undefined,
    listeners: listeners.filter((name) => names.includes(name)),
    ...(sweep && words && { [sweep.field]: words.map(sweep.read) }),
  };
}

/** Empty for a request that cannot be played: the server says why, if it is sent. */
function expectedDuration(request: object, names: string[]): string {
  try {
    const sound = { profile: profiles.audible, volume: 1 };
    const { soundings } = scriptFor(sensingRequestSchema.parse(request), names, sound);
    return `About ${durationS(soundings)} s and a roll call`;
  } catch {
    return '';
  }
}

export function StudyForm({ room }: { room: RoomView }) {
  const { study, repeats, points, listeners } = draft.value;
  const ready = room.nodes.filter(({ status }) => status === 'ready');
  const names = ready.map(({ name }) => name);
  const request = requestFor(names);
  const duration = useMemo(() => expectedDuration(request, names), [draft.value, names.join()]);
  const sweep = SWEEPS[study];
  const toggle = (name: string, passive: boolean) =>
    edit({ listeners: passive ? [...listeners, name] : listeners.filter((one) => one !== name) });
  function start(event: Event): void {
    event.preventDefault();
    void command('POST', '/sensing', request);
  }

  return (
    <form class="card" onSubmit={start}>
      <h2>Carrier sensing</h2>
      <label>
        Study
        <select
          value={study}
          onChange={(event) => edit({ study: event.currentTarget.value as StudyName, points: '' })}
        >
          {Object.entries(STUDIES).map(([name, { title }]) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </select>
      </label>
      <p class="soft">{STUDIES[study].method}</p>
      {sweep && (
        <label>
          {sweep.label}
          <input
            value={points}
            placeholder="The usual range"
            onInput={(event) => edit({ points: event.currentTarget.value })}
          />
        </label>
      )}
      <label>
        Rounds
        <input
          type="number"
          min={1}
          value={repeats}
          placeholder={String(sensingRequestSchema.parse({ study }).repeats)}
          onInput={(event) => edit({ repeats: event.currentTarget.value })}
        />
      </label>
      <fieldset>
        <legend>Passive listeners</legend>
        {ready.length === 0 && <p class="soft">No phone is ready for sound yet.</p>}
        {ready.map(({ name, emblem }) => (
          <label key={name}>
            <input
              type="checkbox"
              checked={listeners.includes(name)}
              onChange={(event) => toggle(name, event.currentTarget.checked)}
            />
            <span aria-hidden="true">{emblemOf({ name, emblem })}</span> {shownName(name)}
          </label>
        ))}
      </fieldset>
      <div class="row">
        <button
          type="submit"
          class="primary"
          disabled={ready.length === 0 || room.sensing?.status === 'running'}
        >
          Measure
        </button>
        <span class="note soft">{ready.length > 0 && duration}</span>
      </div>
    </form>
  );
}
