import { QUANTUM } from '../../../shared/sound/beep/device.ts';
import { GapFinder } from '../../../shared/sound/beep/gap-finder.ts';
import { InputHistory } from '../../../shared/sound/beep/input-history.ts';
import type { MeterTask } from '../meter-messages.ts';

const QUANTA_PER_HEARTBEAT = 4;
const NOTHING = new Float32Array(0);
/** -200 dBFS: gives digital silence a finite level. */
const FLOOR = 1e-20;

/** A task, with its times in frames. */
interface PendingTask {
  task: MeterTask;
  dueFrame: number;
  recordFromFrame: number;
  /** Hands the answer back to the page without a copy. */
  transfer: Transferable[];
}

/**
 * Runs on the audio thread: keeps the microphone's samples, and hands them to the page on time. Safari
 * renders 128 frames at a time, which leaves under 3 ms. So the page does all the measuring, and
 * whatever allocates is done when a task arrives.
 */
class InputMeter extends AudioWorkletProcessor {
  readonly #history = new InputHistory(sampleRate);
  readonly #gaps = new GapFinder(sampleRate);
  /** The soonest is last. Only the first `#open` are unanswered: popping could shrink the array. */
  #tasks: PendingTask[] = [];
  #open = 0;
  #frame = 0;
  #quanta = 0;
  #energy = FLOOR;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<MeterTask>) => this.#take(data);
  }

  process(inputs: Float32Array[][]): boolean {
    // Chromium's currentFrame can lag by a quantum while the page changes the graph.
    const frame = Math.max(this.#frame, currentFrame);
    this.#frame = frame + QUANTUM;
    const samples = inputs[0]?.[0] ?? NOTHING;
    this.#history.write(samples, this.#frame - samples.length);
    if (this.#gaps.finds(samples)) this.port.postMessage('gap');
    this.#answerDue();
    this.#beat(samples);
    return true;
  }

  #take(task: MeterTask): void {
    const pending = {
      task,
      dueFrame: this.#history.frameAt(task.dueS),
      recordFromFrame: this.#history.frameAt(task.recordFromS ?? 0),
      transfer: task.answer ? [task.answer.buffer] : [],
    };
    this.#tasks = [...this.#tasks.slice(0, this.#open), pending].sort(
      (a, b) => b.dueFrame - a.dueFrame,
    );
    this.#open++;
    this.#answerDue();
  }

  #answerDue(): void {
    while (this.#open > 0 && this.#tasks[this.#open - 1]!.dueFrame < this.#frame) {
      const { task, recordFromFrame, transfer } = this.#tasks[--this.#open]!;
      if (task.answer && !this.#history.copy(recordFromFrame, task.answer)) task.answer = undefined;
      this.port.postMessage(task, transfer);
    }
  }

  #beat(samples: Float32Array): void {
    for (let i = 0; i < samples.length; i++) {
      this.#energy += samples[i]! ** 2 / (QUANTUM * QUANTA_PER_HEARTBEAT);
    }
    if (++this.#quanta < QUANTA_PER_HEARTBEAT) return;
    this.port.postMessage(Math.round(10 * Math.log10(this.#energy)) | 0);
    this.#quanta = 0;
    this.#energy = FLOOR;
  }
}

registerProcessor('meter', InputMeter);
