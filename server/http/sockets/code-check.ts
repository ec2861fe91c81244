import { TokenBucket } from '../../../shared/clock/token-bucket.ts';
import { Refusal } from '../../../shared/refusal.ts';
import { processClock } from '../../runtime/clock.ts';
import { isSecret, type Keys } from '../../state/keys.ts';

/** At this rate, finding one of a million codes takes days from one address. */
const WRONG_CODES = { burst: 100, perSecond: 2 };
/** For one who has many addresses, or can make them up. */
const WRONG_CODES_IN_ALL = { burst: 2000, perSecond: 20 };
const REMEMBERED_ADDRESSES = 10_000;

/** Checks room codes. A hall shares one address, so a guesser must not lock out those who scan. */
export class CodeCheck {
  readonly #guesses = new Map<string, TokenBucket>();
  readonly #allGuesses = new TokenBucket(processClock, WRONG_CODES_IN_ALL);

  /** Throws a Refusal, unless `offered` is the code of the room that has these keys. */
  check(offered: string, keys: Keys | undefined, address: string): void {
    if (keys && isSecret(offered, `${keys.code}-${keys.pass}`)) return;

    const guesses = this.#guesses.get(address) ?? new TokenBucket(processClock, WRONG_CODES);
    if (guesses.spent || this.#allGuesses.spent) {
      throw new Refusal(
        429,
        'Too many wrong codes have come from this network. Scan the QR code instead.',
      );
    }
    if (keys && isSecret(offered, keys.code)) return;
    guesses.take();
    this.#allGuesses.take();
    if (this.#guesses.size >= REMEMBERED_ADDRESSES) this.#guesses.clear();
    this.#guesses.set(address, guesses);
    throw new Refusal(401, "That is not this room's code. Check it against the host's screen.");
  }
}
