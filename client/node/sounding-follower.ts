import type { SoundingNode, SoundingTask } from '../../shared/protocol/sounding-task.ts';
import { answerSounding } from '../../shared/sounding/answer.ts';
import { localNowMs } from '../local-clock.ts';
import type { Connection } from './connection.ts';

interface Environment {
  /** Undefined while the device has no working audio. */
  open(): Pick<SoundingNode, 'device' | 'toAudio'> | undefined;
  silence(): void;
  show(sensing: boolean): void;
}

/** Plays the soundings of a carrier-sensing study. */
export class SoundingFollower {
  readonly #connection: Connection;
  readonly #environment: Environment;
  #task?: SoundingTask;

  constructor(connection: Connection, environment: Environment) {
    this.#connection = connection;
    this.#environment = environment;
    connection.socket.on('sounding', (task) => (task ? this.#answer(task) : this.quit()));
    // Offline, the node would not learn of a stop. It joins in again at the next sounding.
    connection.socket.on('disconnect', () => this.quit());
  }

  quit(): void {
    if (!this.#task) return;
    this.#task = undefined;
    this.#environment.silence();
    this.#environment.show(false);
  }

  async #answer(task: SoundingTask): Promise<void> {
    const audio = this.#environment.open();
    if (!audio) return;
    this.#task = task;
    this.#environment.show(true);
    const calledOff = () => this.#task !== task;
    const clockBoundMs = () => this.#connection.clock.boundMs(localNowMs());
    const readings = await answerSounding({ ...audio, calledOff, clockBoundMs }, task);
    if (!calledOff()) this.#connection.send('sounding', { startMs: task.startMs, readings });
  }
}
