import type { MeterMessage, MeterTask } from '../../client/audio/meter-messages.ts';

export const METER_RATE = 48_000;
export const QUANTUM = 128;

const scope = Object.assign(globalThis, {
  sampleRate: METER_RATE,
  currentFrame: 0,
  AudioWorkletProcessor: class {
    port = {};
  },
});
const InputMeter = await new Promise((resolve) => {
  Object.assign(scope, { registerProcessor: (_, processor) => resolve(processor) });
  void import('../../client/audio/worklet/meter.ts');
});

/** The worklet's own code, run in Node. Its messages go to `hear` uncopied. */
export function openMeter(hear: (message: MeterMessage) => void) {
  const meter = new InputMeter();
  const inputs = [[new Float32Array(QUANTUM)]];
  meter.port.postMessage = hear;
  scope.currentFrame = 0;
  return {
    input: inputs[0][0],
    ask: (task: MeterTask) => meter.port.onmessage({ data: task }),
    /** Calls the audio callback so many times. */
    render(quanta: number) {
      for (let i = 0; i < quanta; i++, scope.currentFrame += QUANTUM) meter.process(inputs);
    },
    dropOut(quanta: number) {
      scope.currentFrame += quanta * QUANTUM;
    },
  };
}
