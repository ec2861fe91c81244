import type { Clock } from '../clock/clock.ts';
import type { Fault } from '../protocol/faults.ts';

export class AudioFault extends Error {
  readonly fault: Fault;

  constructor(fault: Fault) {
    super(fault);
    this.fault = fault;
  }
}

/** A browser can leave any promise hanging. After so long, that is the fault named. */
export function within<Result>(
  clock: Clock,
  limitMs: number,
  fault: Fault,
  work: Promise<Result>,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(limitMs, () => reject(new AudioFault(fault)));
    work.then(resolve, reject).finally(cancel);
  });
}
