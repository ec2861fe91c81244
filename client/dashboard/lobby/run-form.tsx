import type { Assumption } from '../../../shared/beeping/model/algorithm.ts';
import { stepOf } from '../../../shared/beeping/model/parameters.ts';
import type { Medium } from '../../../shared/beeping/records/run-settings.ts';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { attempt } from '../state/api.ts';
import { chosenMedium, medium, playerCount, SIMULATED_SLOT_MS } from '../state/commands.ts';
import {
  chosenAlgorithm,
  chosenGraph,
  draft,
  edit,
  NEAR,
  nextSlot,
  startDraft,
  UPLOADED,
  uploadGraph,
} from '../state/draft.ts';
import { algorithms } from '../state/feed.ts';
import { withPageControls } from '../state/graph-file.ts';
import { FileField } from '../widgets/file-field.tsx';
import { GraphFileChoices } from '../widgets/graph-file-choices.tsx';
import { ReadyMade } from './ready-made.tsx';

const ASSUMPTIONS: Record<Assumption, string> = {
  'size-bound': 'a bound on the number of nodes',
  'slot-number': 'a shared slot number',
  'sender-detection': 'hearing while beeping',
  'wake-on-beep': 'that a beep wakes a sleeper',
  'common-start': 'a common start',
};
const FAMILIES = ['ring', 'path', 'star', 'tree', 'grid', 'disk'];
const WAKINGS = {
  together: 'Together',
  staggered: 'Staggered',
  beep: 'By a beep',
  host: 'By hand',
};

function start(event: Event): void {
  event.preventDefault();
  void attempt(startDraft);
}

/** A browser shows its message only at a field that can be seen. */
function unfold({ target }: Event): void {
  const details = (target as HTMLElement).closest('details');
  if (details) details.open = true;
}

function ErrorRate({ label, kind }: { label: string; kind: 'miss' | 'falseAlarm' }) {
  const isSimulated = medium.value === 'simulated';
  return (
    <label>
      {label}, %
      <input
        type="number"
        min={0}
        max={100}
        step="any"
        disabled={!isSimulated}
        placeholder={isSimulated ? '0' : 'from the room'}
        value={isSimulated ? draft.value[kind] : ''}
        onInput={(event) => edit({ [kind]: event.currentTarget.value })}
      />
    </label>
  );
}

function expectedDuration(): string {
  const { set, upload } = draft.value;
  const graph = chosenGraph.value;
  const { parameters, expectedSlots } = chosenAlgorithm.value;
  if (!expectedSlots) return 'Your own algorithm';
  const acoustic = medium.value === 'acoustic';
  const nodeCount = Math.max(2, graph === UPLOADED ? upload!.names.length : playerCount.value);
  const values = Object.entries(parameters).map(([key, parameter]) => [
    key,
    set[key] ?? parameter.default,
  ]);
  const slots = Math.round(expectedSlots(nodeCount, Object.fromEntries(values)));
  const slotMs = acoustic ? nextSlot.value?.slotMs : SIMULATED_SLOT_MS;
  if (!slotMs) return `About ${slots} slots`;
  return `About ${slots} slots, ${Math.ceil((slots * slotMs) / 1000)} s`;
}

export function RunForm({ room }: { room: RoomView }) {
  const { set, wake, seed, experiment, upload, reading } = draft.value;
  const graph = chosenGraph.value;
  const acoustic = medium.value === 'acoustic';
  const slow = nextSlot.value?.leftOut.length ?? 0;
  const halfDuplex = room.nodes.filter(({ health }) => health.duplex === false).length;
  const { name, summary, assumes, bearsHalfDuplex, parameters } = chosenAlgorithm.value;
  return (
    <form class="card run-form" onSubmit={start} onInvalidCapture={unfold}>
      <h2 data-step="3">Choose and start</h2>
      <ReadyMade />
      <label>
        Algorithm
        <select
          value={name}
          onChange={(event) => edit({ algorithm: event.currentTarget.value, set: {} })}
        >
          {algorithms.value.map(({ name, title }) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </select>
      </label>
      <p>
        {summary}{' '}
        <span class="soft">
          Assumes {assumes.map((key) => ASSUMPTIONS[key]).join(', ') || 'nothing'}.
        </span>
      </p>
      <div class="pairs">
        <label>
          Medium
          <select
            value={medium.value}
            onChange={(event) => {
              chosenMedium.value = event.currentTarget.value as Medium;
            }}
          >
            <option value="acoustic">{room.rehearsal ? 'Modelled' : 'Real sound'}</option>
            <option value="simulated">Simulated</option>
          </select>
        </label>
        <label>
          Graph
          <select value={graph} onChange={(event) => edit({ graph: event.currentTarget.value })}>
            <option value={NEAR}>{room.nearest} nearest</option>
            <option value="">{acoustic ? 'Open air' : 'All hear all'}</option>
            {FAMILIES.map((family) => (
              <option key={family}>{family}</option>
            ))}
            {upload && <option value={UPLOADED}>{upload.fileName}</option>}
          </select>
        </label>
      </div>
      {acoustic && (
        <p class="soft note">
          {graph
            ? 'On lanes: each phone has its own tones, and listens to those of its neighbours.'
            : 'In open air: all phones share their tones, and hear whoever is within reach.'}
        </p>
      )}
      {acoustic && halfDuplex > 0 && !bearsHalfDuplex && assumes.includes('sender-detection') && (
        <p class="bad note">Phones that cannot hear while they beep: {halfDuplex}.</p>
      )}
      {acoustic && slow > 0 && (
        <p class="soft note">Phones that are too slow, and will watch: {slow}.</p>
      )}
      <details>
        <summary>Parameters and graph upload</summary>
        <div class="pairs">
          {Object.entries(parameters).map(([key, { description, min, max, default: usual }]) => (
            <label key={`${name} ${key}`} class="wide">
              {key}: {description}
              <input
                type="number"
                required
                min={min}
                max={max}
                step={stepOf(parameters[key]!) ?? 'any'}
                defaultValue={set[key] ?? usual}
                onChange={(event) =>
                  edit({
                    algorithm: name,
                    set: { ...set, [key]: Number(event.currentTarget.value) },
                  })
                }
              />
            </label>
          ))}
          <label>
            Waking
            <select value={wake} onChange={(event) => edit({ wake: event.currentTarget.value })}>
              {Object.entries(WAKINGS).map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          </label>
          <label>
            Seed
            <input
              placeholder="random"
              maxLength={100}
              value={seed}
              onInput={(event) => edit({ seed: event.currentTarget.value })}
            />
          </label>
          <ErrorRate label="Missed beeps" kind="miss" />
          <ErrorRate label="False alarms" kind="falseAlarm" />
          <label class="wide row">
            <input
              type="checkbox"
              checked={experiment}
              onChange={() => edit({ experiment: !experiment })}
            />
            Experiment: run even if an assumption is broken
          </label>
          <FileField class="wide" label="Graph file" onChoose={uploadGraph} />
          {reading && (
            <GraphFileChoices
              key={reading.file}
              reading={reading}
              onChoose={(options) => attempt(() => uploadGraph(reading.file, options))}
            />
          )}
          {upload && (
            <p class="wide soft">
              Read {upload.fileName} as {upload.format}: {upload.names.length} nodes,{' '}
              {upload.edges.length} edges. {withPageControls(upload.notes.join(' '))}
            </p>
          )}
        </div>
      </details>
      <div class="row launch">
        <p class="soft note">{expectedDuration()}</p>
        <button type="submit" class="primary">
          Start
        </button>
      </div>
    </form>
  );
}
