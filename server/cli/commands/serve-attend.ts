import { waitUntil } from '../../../shared/clock/clock.ts';
import { printable } from '../../../shared/plain-text.ts';
import type { Served } from '../../http/serve.ts';
import { processClock } from '../../runtime/clock.ts';
import { printNotes } from '../terminal/output.ts';

/** A first attempt that fails is often followed by one that works. */
const TUNNEL_WITHIN_MS = 45_000;

/** Tells of what happens to the server, and stops it on a signal. `announce` prints its links. */
export async function attend(
  { site, close }: Served,
  flags: { json?: boolean; tunnel?: string | true },
  announce: () => void,
): Promise<void> {
  const { algorithms, addresses, tunnel } = site;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => close().finally(() => process.exit()));
  }
  // What one room has left unawaited must not end the others.
  process.on('unhandledRejection', (error) => console.error(error));
  printNotes(algorithms.warnings);
  algorithms.on('change', (news) => console.error(printable(news)));

  let told = addresses.tunnel;
  addresses.on('change', () => {
    const { url, trouble } = addresses.tunnel;
    if (trouble && trouble !== told.trouble) printNotes([trouble]);
    if (url && url !== told.url) {
      printNotes([`The public link is open, at ${url}`]);
      if (!flags.json) announce();
    }
    told = addresses.tunnel;
  });
  if (!flags.json) announce();
  if (flags.tunnel !== undefined) {
    printNotes(['Opening a public link. Until it works, the local one is shown.']);
    await tunnel.open();
    await waitUntil(
      processClock,
      () => !!addresses.tunnel.url || tunnel.hasGivenUp,
      TUNNEL_WITHIN_MS,
    );
  }
  if (flags.json) announce();
}
