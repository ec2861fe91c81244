import { Phone } from '../../../shared/phone/phone.ts';
import { pagePlatform } from '../../node/page-platform.ts';
import { Spectrum } from '../../node/views/spectrum.tsx';

export type OwnNodes = ReturnType<typeof openNodes>;

/** Nodes that the dashboard's own page carries. They do not outlast it. */
export function openNodes(count: number) {
  const phone = new Phone(pagePlatform(count, {}));
  addEventListener('pagehide', () => phone.leave());
  return { phone, spectrum: () => <Spectrum phone={phone} /> };
}
