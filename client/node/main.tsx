import '../jitless.ts';
// The phone's signals are plain ones. This has Preact draw again when they change.
import '@preact/signals';
import { LIMITS } from '../../shared/limits.ts';
import { Phone } from '../../shared/phone/phone.ts';
import { mount } from '../mount.ts';
import { pagePlatform } from './page-platform.ts';
import { outlastClosing } from './tab-memory.ts';
import { PhonePage } from './views/phone-page.tsx';

const asked = new URLSearchParams(location.search).get('nodes') ?? '1';
const nodeCount = Number(asked);

if (Number.isInteger(nodeCount) && nodeCount >= 1 && nodeCount <= LIMITS.nodesOnPage) {
  outlastClosing();
  const phone = new Phone(pagePlatform(nodeCount));
  // Without a word, the room would take a closed page for one that is out of touch and playing on.
  addEventListener('pagehide', () => phone.goAway());
  mount(<PhonePage phone={phone} />);
} else {
  mount(
    <p class="banner" role="alert">
      The address asks for nodes={asked}. Change that to a whole number from 1 to{' '}
      {LIMITS.nodesOnPage}.
    </p>,
  );
}
