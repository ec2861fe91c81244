import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';

const WIRELESS = /^(wl|wi-?fi|en0$)/i;
/** Containers, virtual machines and VPNs: a phone on the Wi-Fi cannot reach these. */
const VIRTUAL_NAME =
  /^(docker|br-|bridge|veth|virbr|vmnet|vbox|u?tun|tap|wg|zt|ppp|ipsec)|vpn|virtual|vmware|tailscale|nordlynx|hamachi|zerotier|wireguard|warp/i;
/** No hardware address, or one from VirtualBox, VMware, Hyper-V, Parallels or Docker. */
const VIRTUAL_MAC = /^(00:00:00|0[8a]:00:27|00:50:56|00:0c:29|00:15:5d|00:1c:42|02:42)/i;
/** VirtualBox's host-only network. */
const VIRTUAL_ADDRESS = /^192\.168\.56\./;
/** Self-assigned, or macOS's stand-in on an IPv6 network: these lead nowhere. */
const UNROUTED = /^(169\.254|192\.0\.0)\./;
const PRIVATE = /^(10|192\.168|172\.(1[6-9]|2\d|3[01]))\./;

function doubtOf(name: string, { address, mac = '', netmask }: NetworkInterfaceInfo): number {
  const virtual =
    VIRTUAL_NAME.test(name) ||
    VIRTUAL_MAC.test(mac) ||
    VIRTUAL_ADDRESS.test(address) ||
    netmask === '255.255.255.255';
  const signs = [!WIRELESS.test(name), !PRIVATE.test(address), virtual, UNROUTED.test(address)];
  return signs.reduce((doubt, sign, rank) => doubt + Number(sign) * 2 ** rank, 0);
}

/** This machine's IPv4 addresses, the likeliest to be the venue's network first. */
export function lanAddresses(interfaces = networkInterfaces()): string[] {
  const found = Object.entries(interfaces).flatMap(([name, addresses = []]) =>
    addresses
      .filter(({ family, internal }) => family === 'IPv4' && !internal)
      .map((info) => ({ address: info.address, doubt: doubtOf(name, info) })),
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

const LOOK_EVERY_MS = 2000;

/** Calls back with the names for phones whenever this machine changes network. Returns how to stop. */
export function watchNames(host: string, changed: (forPhones: string[]) => Promise<void>) {
  let known = namesOf(host).forPhones.join();
  let handled = Promise.resolve();
  const timer = setInterval(() => {
    const { forPhones } = namesOf(host);
    if (forPhones.join() === known) return;
    known = forPhones.join();
    handled = handled.then(() => changed(forPhones));
  }, LOOK_EVERY_MS);
  return () => {
    clearInterval(timer);
    return handled;
  };
}
