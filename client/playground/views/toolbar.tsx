import { percent } from '../../../shared/numbers.ts';
import { Scrubber } from '../../dashboard/runs/scrubber.tsx';
import { BUILT_IN, builtInNamed } from '../state/built-in.ts';
import { chosenBuiltIn, current, graph, nameIn, sizeInWords } from '../state/case.ts';
import { attempt, change, setSeed, showsCode } from '../state/commands.ts';
import { isPlaying, pause, play, playhead, setPace, slotMs, start, step } from '../state/run.ts';
import { shelf } from '../state/shelf.ts';
import { aloud, setAloud } from '../state/sound.ts';

const GRAPHS = [
  'grid:4x6',
  'ring:16',
  'path:8',
  'star:9',
  'tree:24',
  'clique:8',
  'disk:40,0.22',
  'disk:200,0.1',
];
const ERROR_RATES = [0, 0.01, 0.02, 0.05, 0.1, 0.2];
const PACES_MS = { Slow: 1000, Normal: 400, Fast: 100, Fastest: 20 };

interface ChoiceProps {
  label: string;
  value: string | number;
  options: [value: string | number, text: string][];
  onChoose(value: string): void;
}

function Choice({ label, value, options, onChoose }: ChoiceProps) {
  return (
    <label>
      {label}
      <select
        autocomplete="off"
        value={value}
        onChange={({ currentTarget }) => attempt(() => onChoose(currentTarget.value))}
      >
        {options.map(([one, text]) => (
          <option key={one} value={one}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

function ErrorRate({ label, kind }: { label: string; kind: 'miss' | 'falseAlarm' }) {
  const rate = current.value[kind];
  return (
    <Choice
      label={label}
      value={rate}
      options={[...new Set([...ERROR_RATES, rate])].map((one) => [one, percent(one)])}
      onChoose={(value) => change({ [kind]: Number(value) })}
    />
  );
}

/** Before the place of something on the shelf, as the value of an option. */
const EARLIER = '#';

function earlier<Item>(items: Item[], describe: (item: Item) => string): [string, string][] {
  return items.map((item, at) => [EARLIER + at, `Earlier: ${describe(item)}`]);
}

function chooseGraph(value: string): void {
  change({
    graph: value.startsWith(EARLIER) ? shelf.value.graphs[Number(value.slice(1))]! : value,
  });
}

function chooseAlgorithm(name: string): void {
  if (name.startsWith(EARLIER)) {
    change({ code: shelf.value.codes[Number(name.slice(1))]! });
    showsCode.value = true;
    return;
  }
  const edited = !chosenBuiltIn.value;
  // A wave needs a source.
  const input = name === 'distance' ? { [graph.value.names[0]!]: 1 } : {};
  change({ code: builtInNamed(name)!.code, input });
  // The editor can undo this, so it comes into view.
  if (edited) showsCode.value = true;
}

/** What decides a run. */
export function CaseForm() {
  const { graph: chosen, seed } = current.value;
  const spec = typeof chosen === 'string' ? chosen : '';
  const algorithms = [
    ...BUILT_IN.map(({ name, title }): [string, string] => [name, title]),
    ...earlier(shelf.value.codes, nameIn),
  ];
  const graphs = [...new Set([spec, ...GRAPHS].sort())].map((one): [string, string] => [
    one,
    one || 'Your own',
  ]);
  return (
    <section class="row case" aria-label="What to run">
      <Choice
        label="Algorithm"
        value={chosenBuiltIn.value?.name ?? ''}
        options={chosenBuiltIn.value ? algorithms : [['', 'Your own'], ...algorithms]}
        onChoose={chooseAlgorithm}
      />
      <button
        type="button"
        aria-pressed={showsCode.value}
        onClick={() => {
          showsCode.value = !showsCode.value;
        }}
      >
        Edit the code
      </button>
      <Choice
        label="Graph"
        value={spec}
        options={[...graphs, ...earlier(shelf.value.graphs, sizeInWords)]}
        onChoose={chooseGraph}
      />
      <label>
        Seed
        <input
          size={5}
          maxLength={100}
          inputMode="numeric"
          autocomplete="off"
          key={seed}
          defaultValue={seed}
          onChange={async ({ currentTarget }) => {
            await attempt(() => setSeed(currentTarget.value));
            currentTarget.value = current.value.seed;
          }}
        />
      </label>
      <ErrorRate label="Missed beeps" kind="miss" />
      <ErrorRate label="False alarms" kind="falseAlarm" />
      <Choice
        label="Pace"
        value={slotMs.value}
        options={Object.entries(PACES_MS).map(([text, ms]) => [ms, text])}
        onChoose={(value) => setPace(Number(value))}
      />
    </section>
  );
}

export function Transport() {
  return (
    <section class="row transport" aria-label="Run and step">
      <button type="button" class="primary" onClick={isPlaying.value ? pause : play}>
        {isPlaying.value ? 'Pause' : 'Run'}
      </button>
      <button type="button" onClick={step}>
        Step
      </button>
      <button type="button" disabled={!playhead.value} onClick={() => start()}>
        Start again
      </button>
      <Scrubber playhead={playhead.value} onScrub={pause} />
      <label class="row">
        <input
          type="checkbox"
          autocomplete="off"
          checked={aloud.value}
          onChange={({ currentTarget }) => setAloud(currentTarget.checked)}
        />
        Beep aloud
      </label>
    </section>
  );
}
