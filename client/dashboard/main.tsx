import '../jitless.ts';
import { mount } from '../mount.ts';
import { App } from './app.tsx';
import { connect } from './feed.ts';
import { onShortcut } from './shortcuts.ts';

connect();
addEventListener('keydown', onShortcut);
// Pasting the host's link into an open dashboard changes only the fragment.
addEventListener('hashchange', () => location.reload());
mount(<App />);
