import { setTimeout } from 'node:timers/promises';
import type { TunnelView } from '../../../shared/protocol/room-view.ts';
import type { Addresses } from '../../state/addresses.ts';
import { troubleAt } from './tunnel-check.ts';
import type { TunnelDoor } from './tunnel-door.ts';
import { TunnelProgram } from './tunnel-program.ts';

const PATIENCE = {
  tickMs: 250,
  /** Between two checks of an address that works. */
  checkEveryMs: 5000,
  /** An address that fails for so long is reported, and after the longer time its program is started again. */
  reportAfterMs: 15_000,
  restartAfterMs: 90_000,
  /** After each start in vain, the wait before the next doubles. */
  firstWaitMs: 1000,
  longestWaitMs: 60_000,
};

const QUICK_TUNNEL = {
  name: /\.trycloudflare\.com$/,
  /**
   * A resolver that is asked for the name too early denies it for half an hour, to the phones as well
   * (XiaoDuoYa/codex-with-chatgpt#416).
   */
  knownAfterMs: 15_000,
  /** Requests at once, by Cloudflare's docs. Each phone keeps one open. */
  most: 200,
  warnFrom: 150,
};

const MOVED = 'The public link has been opened anew. Ask anyone who is offline to scan again.';

interface Setting {
  /** Left out, Cloudflare's. */
  command?: string;
  serverId: string;
  addresses: Addresses;
  openDoor(): Promise<TunnelDoor>;
  patience?: typeof PATIENCE;
}

/** Keeps a public address open, and publishes it for as long as the server can reach itself there. */
export class Tunnel {
  /** Its program is missing, so it is not started again until the host asks. */
  hasGivenUp = false;
  readonly #setting: Setting;
  readonly #patience: typeof PATIENCE;
  #kept?: { closing: AbortController; closed: Promise<void> };

  constructor(setting: Setting) {
    this.#setting = setting;
    this.#patience = setting.patience ?? PATIENCE;
  }

  /** Resolves once it is being opened. One that has failed is started afresh. */
  async open(): Promise<void> {
    if (this.#setting.addresses.tunnel.state === 'failed') await this.close();
    if (this.#kept) return;
    const closing = new AbortController();
    this.hasGivenUp = false;
    this.#show({ state: 'opening' });
    const closed = this.#keepOpen(closing.signal).catch(({ message }) => {
      this.hasGivenUp = true;
      this.#show({ state: 'failed', trouble: message });
    });
    this.#kept = { closing, closed };
  }

  async close(): Promise<void> {
    const kept = this.#kept;
    kept?.closing.abort();
    await kept?.closed;
    if (this.#kept !== kept) return;
    this.#kept = undefined;
    this.#show({ state: 'off' });
  }

  /** Throws if the program is missing. */
  async #keepOpen(closing: AbortSignal): Promise<void> {
    const { command, openDoor, addresses } = this.#setting;
    const { firstWaitMs, longestWaitMs } = this.#patience;
    const door = await openDoor();
    try {
      for (
        let waitMs = firstWaitMs;
        !closing.aborted;
        waitMs = Math.min(2 * waitMs, longestWaitMs)
      ) {
        const program = new TunnelProgram(command, door.port);
        const ending = new AbortController();
        void program.ended.then(() => ending.abort());
        const unreachable = await this.#watch(
          program,
          door,
          AbortSignal.any([closing, ending.signal]),
        );
        await program.stop();
        const { missing, trouble } = await program.ended;
        if (missing) throw new Error(trouble);
        if (closing.aborted) return;
        if (addresses.tunnel.state === 'open') waitMs = firstWaitMs;
        this.#show({
          state: 'failed',
          trouble: `${unreachable ?? trouble} It is being started again.`,
        });
        await pause(waitMs, closing);
      }
    } finally {
      await door.close();
    }
  }

  /** Resolves once `over` is, or with the cause once the address has failed for too long. */
  async #watch(program: TunnelProgram, door: TunnelDoor, over: AbortSignal) {
    const { tickMs, checkEveryMs, reportAfterMs, restartAfterMs } = this.#patience;
    let workedAtMs = performance.now();
    let hasWorked = false;
    let awaitsName = true;
    let hasStrandedPhones = door.hasCarriedPhones;
    while (!over.aborted) {
      const { address } = program;
      if (address && awaitsName) {
        if (QUICK_TUNNEL.name.test(address)) await pause(QUICK_TUNNEL.knownAfterMs, over);
        [awaitsName, workedAtMs] = [false, performance.now()];
        continue;
      }
      // Phones that are connected prove the tunnel. A check could even be one request too many for it.
      const isInUse = hasWorked && door.load > 0;
      const trouble = isInUse ? undefined : await this.#troubleOf(program, over);
      if (over.aborted) break;
      if (!trouble) {
        [hasWorked, workedAtMs] = [true, performance.now()];
        hasStrandedPhones &&= !isInUse;
        this.#show({
          state: 'open',
          url: address,
          trouble: hasStrandedPhones ? MOVED : crowding(program, door),
        });
      }
      const failingMs = performance.now() - workedAtMs;
      if (failingMs >= restartAfterMs) return trouble;
      if (failingMs >= reportAfterMs) this.#show({ state: 'failed', trouble });
      const checkAtMs = performance.now() + (trouble ? 0 : checkEveryMs);
      do await pause(tickMs, over);
      while (!over.aborted && door.load === 0 && performance.now() < checkAtMs);
    }
    return undefined;
  }

  async #troubleOf({ address, lastWords, isCloudflare }: TunnelProgram, over: AbortSignal) {
    if (!address) return `The tunnel's program has printed no https:// address.${lastWords}`;
    return troubleAt(address, { serverId: this.#setting.serverId, isCloudflare, over });
  }

  #show(tunnel: TunnelView): void {
    const { addresses } = this.#setting;
    if (JSON.stringify(tunnel) !== JSON.stringify(addresses.tunnel)) addresses.update({ tunnel });
  }
}

function crowding({ isCloudflare }: TunnelProgram, { load }: TunnelDoor): string | undefined {
  if (!isCloudflare || load < QUICK_TUNNEL.warnFrom) return undefined;
  return `The public link carries about ${QUICK_TUNNEL.most} phones, and is nearly full. For more, choose this laptop's own address under Devices.`;
}

/** Ends early, and quietly, once `signal` is aborted. */
function pause(delayMs: number, signal: AbortSignal): Promise<void> {
  return setTimeout(delayMs, undefined, { signal }).catch(() => {});
}
