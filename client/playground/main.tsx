import '../jitless.ts';
import '../../public/base.css';
import '../../public/dashboard.css';
import '../../public/playground.css';
import { effect } from '@preact/signals';
import { mount } from '../mount.ts';
import { App } from './app.tsx';
import { attempt, openFile, showsCode } from './state/commands.ts';
import { followAddress, restoreAndKeep } from './state/keeping.ts';
import { mistake } from './state/run.ts';

effect(() => {
  if (mistake.value) showsCode.value = true;
});
addEventListener('hashchange', () => attempt(followAddress));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener(
  'drop',
  (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    // Neither the browser nor the editor is to open it.
    event.preventDefault();
    event.stopPropagation();
    void attempt(() => openFile(file));
  },
  { capture: true },
);
mount(<App />);
void attempt(restoreAndKeep);
