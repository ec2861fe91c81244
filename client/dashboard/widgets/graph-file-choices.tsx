import { useState } from 'preact/hooks';
import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';
import type { GraphFileReading } from '../state/graph-file.ts';

interface Props {
  reading: GraphFileReading;
  onChoose(options: GraphFileOptions): void;
}

/** Offers the other ways to read a graph file that its refusal or its notes speak of. */
export function GraphFileChoices({ reading, onChoose }: Props) {
  const { options, said } = reading;
  const [columns, setColumns] = useState(String(options.columns ?? ''));
  const [radius, setRadius] = useState(String(options.radius ?? ''));
  const formats = new Set([...said.matchAll(/--format ([\w-]+)/g)].map(([, name]) => name!));
  const isTable = /--columns|radius/.test(said) || columns !== '' || radius !== '';

  function readAgain(event: Event) {
    // These fields may stand in a form, which Enter would submit.
    event.preventDefault();
    onChoose({ columns: columns.trim() || undefined, radius: Number(radius) || undefined });
  }
  const onKeyDown = (event: KeyboardEvent) => event.key === 'Enter' && readAgain(event);

  return (
    <div class="file-choices wide">
      {[...formats].map((format) => (
        <button key={format} type="button" onClick={() => onChoose({ format })}>
          Read as {format}
        </button>
      ))}
      {isTable && (
        <>
          <label>
            Columns
            <input
              placeholder="such as 2,3"
              value={columns}
              onInput={(event) => setColumns(event.currentTarget.value)}
              onKeyDown={onKeyDown}
            />
          </label>
          <label>
            Radius
            <input
              type="number"
              placeholder="for positions"
              min="0"
              step="any"
              value={radius}
              onInput={(event) => setRadius(event.currentTarget.value)}
              onKeyDown={onKeyDown}
            />
          </label>
          <button type="button" onClick={readAgain}>
            Read again
          </button>
        </>
      )}
    </div>
  );
}
