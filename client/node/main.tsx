import '../jitless.ts';
// The phone's signals are plain ones. This has Preact draw again when they change.
import '@preact/signals';
import { Phone } from '../../shared/phone/phone.ts';
import { mount } from '../mount.ts';
import { pagePlatform } from './page-platform.ts';
import { PhonePage } from './views/phone-page.tsx';

const phone = new Phone(pagePlatform());
// Without a word, the room would take a closed page for one that is out of touch and playing on.
addEventListener('pagehide', () => phone.goAway());
mount(<PhonePage phone={phone} />);
