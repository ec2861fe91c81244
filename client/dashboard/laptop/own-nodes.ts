import { Phone } from '../../../shared/phone/phone.ts';
import { pagePlatform } from '../../node/page-platform.ts';

export { MUTE_EXPERIMENT } from '../../node/views/many-nodes.tsx';
export { Spectrum } from '../../node/views/spectrum.tsx';

/** Nodes that the dashboard's own page carries. They do not outlast it. */
export function openNodes(count: number): Phone {
  const phone = new Phone(pagePlatform(count, {}));
  addEventListener('pagehide', () => phone.leave());
  return phone;
}
