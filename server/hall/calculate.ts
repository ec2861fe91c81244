import { type Clock, sleep } from '../../shared/clock/clock.ts';
import type { Calculate } from '../../shared/room/survey/calculate.ts';
import * as calculations from '../../shared/room/survey/calculations.ts';

/** What a server needs. The map of 256 devices takes it 0.9 s. */
const MS_A_DEVICE = { calibrate: 3.5, calibrateNewcomers: 0.5, layOnSeats: 1, lobbyMap: 0.5 };

/** Calculates at once, and then lets the virtual time pass that a server would need. */
export function calculatingIn(clock: Clock, deviceCount: number): Calculate {
  return async (name, ...given) => {
    const result = Reflect.apply(Reflect.get(calculations, name), undefined, given);
    await sleep(clock, MS_A_DEVICE[name] * deviceCount);
    return result;
  };
}
