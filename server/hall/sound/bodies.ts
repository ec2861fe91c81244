import type { Random } from '../../../shared/random.ts';
import { amplitudeOf } from '../../../shared/sound/beep/decibels.ts';
import type { Hardware } from './hardware.ts';
import { pairIndex } from './pairs.ts';

/** An owner is a disc behind the phone. Everybody faces the front, where `yM` is 0. */
const BODY = { radiusM: 0.225, behindM: 0.35 };

/**
 * What the direct sound of a pair loses: for how the two phones are turned, for one body in the way,
 * for each further one, and in all. The 14 dB are those of a dummy head in the Aachen Impulse
 * Response database. No torso between two phones was measured.
 */
const LOSS_DB = { mostTurned: 8, firstBody: 14, furtherBody: 5, most: 30 };

type Seat = Pick<Hardware, 'xM' | 'yM'>;

/** The owners of the devices, who block the direct sound and leave the echo as it is. */
export class Bodies {
  readonly #devices: readonly Seat[];
  /** These two are by pair. A gain is NaN until it is asked for. */
  readonly #turnedDb: Float32Array;
  readonly #gains: Float32Array;
  #seats: Seat[] = [];

  constructor(devices: readonly Seat[], random: Random) {
    const pairs = pairIndex(0, devices.length);
    this.#devices = devices;
    this.#turnedDb = new Float32Array(pairs).map(() => LOSS_DB.mostTurned * random());
    this.#gains = new Float32Array(pairs);
    this.followMoves();
  }

  /** Call it before each sound. One owner who moves changes the paths of many pairs. */
  followMoves(): void {
    const stays = ({ xM, yM }: Seat, at: number) =>
      this.#seats[at]?.xM === xM && this.#seats[at].yM === yM;
    if (this.#devices.every(stays)) return;
    this.#seats = this.#devices.map(({ xM, yM }) => ({ xM, yM }));
    this.#gains.fill(Number.NaN);
  }

  /** The amplitude that is left of the direct sound. It is the same in both directions. */
  gainBetween(a: number, b: number): number {
    const pair = pairIndex(a, b);
    if (Number.isNaN(this.#gains[pair])) {
      const [from, to] = [this.#seats[a]!, this.#seats[b]!];
      const inTheWay = this.#seats.filter((owner) => blocks(owner, from, to)).length;
      const blockedDb = inTheWay > 0 ? LOSS_DB.firstBody + (inTheWay - 1) * LOSS_DB.furtherBody : 0;
      this.#gains[pair] = amplitudeOf(-Math.min(LOSS_DB.most, this.#turnedDb[pair]! + blockedDb));
    }
    return this.#gains[pair]!;
  }
}

function blocks(owner: Seat, from: Seat, to: Seat): boolean {
  const [alongX, alongY] = [to.xM - from.xM, to.yM - from.yM];
  const [bodyX, bodyY] = [owner.xM - from.xM, owner.yM + BODY.behindM - from.yM];
  const share = (bodyX * alongX + bodyY * alongY) / (alongX ** 2 + alongY ** 2);
  if (!(share > 0 && share < 1)) return false;
  return (bodyX - share * alongX) ** 2 + (bodyY - share * alongY) ** 2 < BODY.radiusM ** 2;
}
