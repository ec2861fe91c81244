import { networkInterfaces } from 'node:os';

/** Containers, virtual machines and VPNs: a phone on the Wi-Fi cannot reach these. */
const VIRTUAL =
  /^(docker|br-|bridge|veth|virbr|vmnet|vbox|vethernet|virtualbox|vmware|u?tun|tap|wg|tailscale|zt)/i;

/** This machine's IPv4 addresses, the likeliest to be the venue's network first. */
export function lanAddresses(interfaces = networkInterfaces()): string[] {
  const found = Object.entries(interfaces).flatMap(([name, addresses = []]) =>
    addresses
      .filter(({ family, internal }) => family === 'IPv4' && !internal)
      .map(({ address }) => ({
        address,
        doubt: Number(VIRTUAL.test(name)) + 2 * Number(address.startsWith('169.254.')),
      })),
  );
  return found.sort((a, b) => a.doubt - b.doubt).map(({ address }) => address);
}

/** The host names under which a server bound to `host` is reached, by phones and by this machine. */
export function namesOf(host: string): { forPhones: string[]; forHost: string } {
  if (host !== '0.0.0.0' && host !== '::') {
    const name = host.includes(':') ? `[${host}]` : host;
    return { forPhones: [name], forHost: name };
  }
  return { forPhones: [...lanAddresses(), 'localhost'], forHost: 'localhost' };
}
