import { BandMeter } from '../../../shared/acoustics/band-meter.ts';
import type { Question } from '../ear-messages.ts';

const QUANTUM = 128;
const QUANTA_PER_HEARTBEAT = 4;
const NOTHING = new Float32Array(0);

/** Runs on the audio thread: keeps the microphone's samples and measures them on time. */
class Ear extends AudioWorkletProcessor {
  readonly #meter = new BandMeter(sampleRate);
  /** The soonest is last. */
  readonly #questions: Question[] = [];
  #frame = 0;
  #quanta = 0;
  #energy = 0;

  constructor() {
    super();
    this.port.onmessage = ({ data: question }: MessageEvent<Question>) => {
      if (question.measure) this.#meter.prepare(question.measure);
      this.#questions.push(question);
      this.#questions.sort((a, b) => b.dueS - a.dueS);
      this.#answerDue();
    };
  }

  process(inputs: Float32Array[][]): boolean {
    // Chromium's currentFrame can lag by a quantum while the page changes the graph.
    const frame = Math.max(this.#frame, currentFrame);
    this.#frame = frame + QUANTUM;
    const samples = inputs[0]?.[0] ?? NOTHING;
    this.#meter.write(samples, this.#frame - samples.length);
    this.#answerDue();

    for (let i = 0; i < samples.length; i++) this.#energy += samples[i]! ** 2;
    if (++this.#quanta === QUANTA_PER_HEARTBEAT) {
      this.port.postMessage(this.#energy / (QUANTUM * QUANTA_PER_HEARTBEAT));
      this.#quanta = this.#energy = 0;
    }
    return true;
  }

  #answerDue(): void {
    while (this.#questions.length > 0 && this.#meter.reached(this.#questions.at(-1)!.dueS)) {
      const question = this.#questions.pop()!;
      const { answer, measure, recordFromS } = question;
      const held =
        answer &&
        (measure ? this.#meter.measure(measure, answer) : this.#meter.copy(recordFromS!, answer));
      if (!held) question.answer = undefined;
      this.port.postMessage(question);
    }
  }
}

registerProcessor('ear', Ear);
