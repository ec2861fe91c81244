import '../jitless.ts';
import { mount } from '../mount.ts';
import { Session } from './session.ts';
import { Phone } from './views/phone.tsx';

mount(<Phone session={new Session()} />);
