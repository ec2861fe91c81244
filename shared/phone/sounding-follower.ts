import type { SoundingTask } from '../protocol/sounding-task.ts';
import type { PhoneAudio } from './audio.ts';
import type { Connection } from './connection.ts';

interface Environment {
  /** Undefined while the device has no working audio. */
  audio(): PhoneAudio | undefined;
  audioFailed(audio: PhoneAudio): void;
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
    connection.link.on('sounding', (task) => (task ? this.#answer(task) : this.quit()));
    // Offline, the node would not learn of a stop. It joins in again at the next sounding.
    connection.link.on('disconnect', () => this.quit());
  }

  quit(): void {
    if (!this.#task) return;
    this.#task = undefined;
    this.#environment.audio()?.silence();
    this.#environment.show(false);
  }

  async #answer(task: SoundingTask): Promise<void> {
    const audio = this.#environment.audio();
    if (!audio) return;
    this.#task = task;
    this.#environment.show(true);
    const calledOff = () => this.#task !== task;
    try {
      const readings = await audio.answerSounding(task, calledOff);
      if (!calledOff()) this.#connection.send('sounding', { startMs: task.startMs, readings });
    } catch {
      this.#environment.audioFailed(audio);
    }
  }
}
