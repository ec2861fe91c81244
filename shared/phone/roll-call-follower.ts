import { sleep } from '../clock/clock.ts';
import type { NodeMessage, ServerToNode } from '../protocol/node-events.ts';
import type { RollCallReport } from '../sound/measuring/roll-call-report.ts';
import type { PassedSelfTest } from '../sound/measuring/self-test.ts';
import type { PhoneAudio } from './audio.ts';
import type { Connection } from './connection.ts';

type Call = Parameters<ServerToNode['rollCall']>[0];

/**
 * All report at the same moments, and a full hall's reports are 2 MB. So they are sent one after
 * another. Interim reports are not urgent, so they are spaced further apart.
 */
const APART_MS = { interim: 4, final: 1 };

/** The nearest calls are enough for a map that is still forming. */
const INTERIM_ARRIVALS = 30;

interface Environment {
  /** Undefined unless the device has passed its self-test. */
  tested(): { audio: PhoneAudio; selfTest: PassedSelfTest } | undefined;
  audioFailed(audio: PhoneAudio): void;
  show(calling: boolean): void;
}

/** Takes part in roll calls, and sees that the room gets each answer. */
export class RollCallFollower {
  readonly #connection: Connection;
  readonly #environment: Environment;
  #id?: number;
  /** Undefined while the roll call is under way. */
  #answer?: NodeMessage<'rollCall'>;

  constructor(connection: Connection, environment: Environment) {
    this.#connection = connection;
    this.#environment = environment;
    connection.link.on('rollCall', (call) => {
      // The room asks again after a reconnection, if it has no answer yet.
      if (call.id !== this.#id) void this.#takePart(call);
      else if (this.#answer) connection.send('rollCall', this.#answer);
    });
    connection.link.on('rollCallOff', (id) => {
      if (id === this.#id) this.quit();
    });
  }

  quit(): void {
    this.#id = undefined;
    this.#environment.show(false);
  }

  async #takePart({ id, plan, index, latency }: Call): Promise<void> {
    const tested = this.#environment.tested();
    if (!tested) return;
    const { audio, selfTest } = tested;
    this.#id = id;
    this.#answer = undefined;
    // In a short call, most phones play on, and their screens stay as they are.
    this.#environment.show(plan.only?.checking.includes(index) ?? true);
    const { clock, send } = this.#connection;
    try {
      const report = await audio.answerRollCall({
        plan,
        index,
        selfTest,
        latency,
        calledOff: () => this.#id !== id,
        onProgress(report, part) {
          clock.after(index * APART_MS.interim, () =>
            send('rollCall', { id, report: loudestOf(report), part }),
          );
        },
      });
      await sleep(clock, index * APART_MS.final);
      if (this.#id !== id) return;
      this.#answer = { id, report };
      send('rollCall', this.#answer);
      this.#environment.show(false);
    } catch {
      this.#environment.audioFailed(audio);
    }
  }
}

function loudestOf(report: RollCallReport): RollCallReport {
  const heard = report.arrivals.filter((arrival) => arrival !== null);
  const kept = new Set(heard.sort((a, b) => b.gainDb - a.gainDb).slice(0, INTERIM_ARRIVALS));
  return { ...report, arrivals: report.arrivals.map((one) => (one && kept.has(one) ? one : null)) };
}
