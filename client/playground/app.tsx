import { useRef } from 'preact/hooks';
import { RecordedRun } from '../dashboard/runs/recorded-run.tsx';
import { GraphFileChoices } from '../dashboard/widgets/graph-file-choices.tsx';
import {
  attempt,
  message,
  openFile,
  reading,
  recording,
  shareLink,
  showsCode,
} from './state/commands.ts';
import { playhead } from './state/run.ts';
import { CodeEditor } from './views/code-editor.tsx';
import { GraphEditor } from './views/graph-editor.tsx';
import { RunView } from './views/run-view.tsx';
import { CaseForm, Transport } from './views/toolbar.tsx';

export function App() {
  const opened = recording.value;
  return (
    <div class="dashboard playground">
      <header>
        <h1 class="brand">beeproom</h1>
        {opened ? <p>{opened.fileName}</p> : <span class="tag">Simulated</span>}
        <div class="row end">
          <OpenFile />
          {opened ? (
            <button
              type="button"
              onClick={() => {
                recording.value = undefined;
              }}
            >
              Close the recording
            </button>
          ) : (
            <button type="button" onClick={() => attempt(shareLink)}>
              Share a link
            </button>
          )}
        </div>
      </header>
      <div class="toolbar">
        {!opened && <CaseForm />}
        {!opened && <Transport />}
        <Message />
      </div>
      <main class={showsCode.value && !opened ? 'with-code' : undefined}>
        {opened ? (
          <RecordedRun key={opened} playhead={opened.playhead} />
        ) : (
          <>
            {showsCode.value && <CodeEditor />}
            {playhead.value ? (
              <RunView key={playhead.value} playhead={playhead.value} />
            ) : (
              <GraphEditor />
            )}
          </>
        )}
      </main>
    </div>
  );
}

function OpenFile() {
  const input = useRef<HTMLInputElement>(null);
  function open() {
    const file = input.current!.files?.[0];
    if (file) void attempt(() => openFile(file));
    // The same file may be chosen again, after a change.
    input.current!.value = '';
  }
  return (
    <>
      <input ref={input} type="file" hidden onChange={open} />
      <button type="button" onClick={() => input.current!.click()}>
        Open a graph, code or recording
      </button>
    </>
  );
}

function Message() {
  const { text, bad } = message.value ?? {};
  const tried = reading.value;
  return (
    <div role="status" class="message">
      {text && <p class={bad ? 'bad' : undefined}>{text}</p>}
      {tried && (
        <GraphFileChoices
          key={tried.file}
          reading={tried}
          onChoose={(options) => attempt(() => openFile(tried.file, options))}
        />
      )}
    </div>
  );
}
