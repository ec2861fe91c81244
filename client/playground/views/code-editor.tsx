import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { effect } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { current } from '../state/case.ts';
import { attempt, saveCode, typeCode } from '../state/commands.ts';
import { mistake, notes, start } from '../state/run.ts';
import { CODE_FILE } from '../worker/messages.ts';

const PLACE = new RegExp(`^${CODE_FILE}(?::(\\d+))?: `);

/** Made once, so that its history outlasts a closing of the pane, and a change of algorithm can be undone. */
let editor: EditorView | undefined;

function openEditor(): EditorView {
  const run = () => {
    start();
    return true;
  };
  const view = new EditorView({
    doc: current.peek().code,
    extensions: [
      lineNumbers(),
      history(),
      keymap.of([{ key: 'Mod-Enter', run }, ...defaultKeymap, ...historyKeymap]),
      typescriptLanguage,
      indentOnInput(),
      bracketMatching(),
      syntaxHighlighting(classHighlighter),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': "The algorithm's code", tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged && state.doc.toString() !== current.peek().code)
          typeCode(state.doc.toString());
      }),
    ],
  });
  effect(() => {
    const { code } = current.value;
    const { doc } = view.state;
    if (code === doc.toString()) return;
    view.dispatch({ changes: { from: 0, to: doc.length, insert: code } });
    scrollToRun(view);
  });
  effect(() => {
    const marks = [
      ...(mistake.value ? markFor(view, mistake.value, 'error') : []),
      ...notes.value.flatMap((note) => markFor(view, note, 'warning')),
    ];
    // The editor takes no change while it reports one.
    queueMicrotask(() => showMarks(view, marks));
  });
  return view;
}

/** What a node does comes after the algorithm's description, and is what a visitor looks for. */
function scrollToRun(view: EditorView): void {
  const at = Math.max(0, view.state.doc.toString().indexOf('*run('));
  view.dispatch({ effects: EditorView.scrollIntoView(at, { y: 'start' }) });
}

function markFor(
  { state: { doc } }: EditorView,
  remark: string,
  severity: Diagnostic['severity'],
): Diagnostic[] {
  const number = Number(PLACE.exec(remark)?.[1]);
  if (!(number >= 1)) return [];
  const { from, to, text } = doc.line(Math.min(number, doc.lines));
  const indent = text.length - text.trimStart().length;
  return [{ from: from + indent, to, severity, message: remark.replace(PLACE, '') }];
}

function showMarks(view: EditorView, marks: Diagnostic[]): void {
  view.dispatch(setDiagnostics(view.state, marks));
  const error = marks.find(({ severity }) => severity === 'error');
  if (error) view.dispatch({ effects: EditorView.scrollIntoView(error.from, { y: 'center' }) });
}

function inWords(remark: string): string {
  return remark.replace(PLACE, (_, line) => (line ? `Line ${line}: ` : ''));
}

export function CodeEditor() {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    editor ??= openEditor();
    holder.current!.append(editor.dom);
    scrollToRun(editor);
  }, []);
  return (
    <section class="card code-editor">
      <div class="row">
        <h2>One node</h2>
        <p class="soft note">Each yield lasts a slot.</p>
        <button type="button" onClick={() => attempt(saveCode)}>
          Save
        </button>
      </div>
      <div ref={holder} class="editor-holder" />
      <div role="alert">
        {mistake.value && <p class="bad">{inWords(mistake.value)}</p>}
        {notes.value.map((note) => (
          <p key={note} class="soft note">
            {inWords(note)}
          </p>
        ))}
      </div>
    </section>
  );
}
