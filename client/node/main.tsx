import '../jitless.ts';
import { render } from 'preact';
import { Session } from './session.ts';
import { Phone } from './views/phone.tsx';

render(<Phone session={new Session()} />, document.body);
