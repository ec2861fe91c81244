import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import type { SensingView } from '../../../shared/protocol/sensing-view.ts';
import { attempt, requestJson } from '../state/api.ts';
import { StudyForm } from './study-form.tsx';
import { StudyResults, titleOf } from './study-results.tsx';

/** The carrier-sensing page: a form, and the latest study or a stored one. */
export function Sensing({ room }: { room: RoomView }) {
  const latest = room.sensing;
  const stored = useSignal<SensingView[]>([]);
  const chosenId = useSignal<string>();
  function list() {
    chosenId.value = undefined;
    void attempt(async () => {
      stored.value = (await requestJson<{ studies: SensingView[] }>('GET', '/sensing')).studies;
    });
  }
  useEffect(list, [latest?.id, latest?.status]);
  const studies = latest
    ? [latest, ...stored.value.filter(({ id }) => id !== latest.id)]
    : stored.value;
  const shown = studies.find(({ id }) => id === chosenId.value) ?? studies[0];

  return (
    <div class="sensing">
      <div class="stack">
        <StudyForm room={room} />
        {studies.length > 1 && (
          <label class="card">
            Stored studies
            <select
              value={shown?.id}
              onChange={(event) => {
                chosenId.value = event.currentTarget.value;
              }}
            >
              {studies.map((study) => (
                <option key={study.id} value={study.id}>
                  {study.startedAt ? new Date(study.startedAt).toLocaleString() : study.id}:{' '}
                  {titleOf(study)}
                </option>
              ))}
            </select>
          </label>
        )}
      </div>
      {shown ? (
        <StudyResults key={shown.id} study={shown} onDeleted={list} />
      ) : (
        <p class="empty">Measure how well the phones hear each other. Choose a study to begin.</p>
      )}
    </div>
  );
}
