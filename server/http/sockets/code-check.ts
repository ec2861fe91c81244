import { TokenBucket } from '../../../shared/clock/token-bucket.ts';
import type { Hello } from '../../../shared/protocol/node-events.ts';
import { Refusal } from '../../../shared/refusal.ts';
import { processClock } from '../../runtime/clock.ts';
import { isSecret, type Keys } from '../../state/keys.ts';

/** At this rate, finding one of a million codes takes days from one address. */
const WRONG_CODES = { burst: 100, perSecond: 2 };
const REMEMBERED_ADDRESSES = 10_000;

/** Checks room codes. A hall shares one address, so a guesser must not lock out those who scan. */
export class CodeCheck {
  readonly #keys: Keys;
  readonly #guesses = new Map<string, TokenBucket>();

  constructor(keys: Keys) {
    this.#keys = keys;
  }

  check(hello: Hello, address: string): void {
    const { code, pass } = this.#keys;
    const offered = hello.code.trim().toUpperCase();
    if (isSecret(offered, `${code}-${pass}`)) return;

    const guesses = this.#guesses.get(address) ?? new TokenBucket(processClock, WRONG_CODES);
    if (guesses.spent) {
      throw new Refusal(
        429,
        'Too many wrong codes have come from this network. Scan the QR code instead.',
      );
    }
    if (isSecret(offered, code)) return;
    guesses.take();
    if (this.#guesses.size >= REMEMBERED_ADDRESSES) this.#guesses.clear();
    this.#guesses.set(address, guesses);
    throw new Refusal(401, "That is not this room's code. Check it against the host's screen.");
  }
}
