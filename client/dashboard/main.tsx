import '../jitless.ts';
import { mount } from '../mount.ts';
import { App } from './app.tsx';
import { onShortcut } from './shortcuts.ts';
import { connect } from './state/feed.ts';

connect();
addEventListener('keydown', onShortcut);
// Pasting the host's link into an open dashboard changes only the fragment.
addEventListener('hashchange', () => location.reload());
mount(<App />);
