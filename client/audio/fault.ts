import type { Fault } from '../../shared/protocol/faults.ts';

export class AudioFault extends Error {
  readonly fault: Fault;

  constructor(fault: Fault) {
    super(fault);
    this.fault = fault;
  }
}

/** A browser can leave any promise hanging. After so long, that is the fault named. */
export function within<Result>(ms: number, fault: Fault, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new AudioFault(fault)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
