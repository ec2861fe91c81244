import { expect, test } from 'vitest';
import { METER_RATE, openMeter, QUANTUM } from '../../support/meter.ts';

const secondsOf = (quanta: number) => (quanta * QUANTUM) / METER_RATE;

function listeningEar() {
  const levelsDb = [];
  const answers = [];
  const meter = openMeter((message) =>
    (typeof message === 'number' ? levelsDb : answers).push(message),
  );
  return { ...meter, levelsDb, answers };
}

test('every fourth quantum brings the level in whole decibels, even of silence', () => {
  const { input, render, levelsDb } = listeningEar();
  render(4);
  input.fill(0.03);
  render(7);
  expect(levelsDb).toEqual([-200, -30]);
});

test('tasks are answered once each, as soon as their input is there', () => {
  const { ask, render, answers } = listeningEar();
  for (const id of [5, 2, 9]) ask({ id, dueS: secondsOf(id - 0.5) });
  render(4);
  expect(answers.map(({ id }) => id)).toEqual([2]);
  ask({ id: 1, dueS: 0 });
  render(5);
  expect(answers.map(({ id }) => id)).toEqual([2, 1, 5, 9]);
});

test('a measurement keeps its own window while another is asked for', () => {
  const { input, ask, render, answers } = listeningEar();
  input.set(input.map((_, at) => Math.sin((2 * Math.PI * 3000 * at) / METER_RATE)));
  for (const windowS of [0.02, 0.1]) {
    const measure = { fromS: 0, windowS, taper: 1, windowsHz: [[3000]] };
    ask({ id: windowS, dueS: windowS, measure, answer: new Float32Array(2) });
  }
  render(40);
  expect(answers.map(({ answer }) => answer[0].toFixed(2))).toEqual(['0.50', '0.50']);
});

test('a recording across a dropout comes back without an answer', () => {
  const { input, ask, render, dropOut, answers } = listeningEar();
  for (const id of [0, 2]) {
    const answer = new Float32Array(2 * QUANTUM);
    ask({ id, recordFromS: secondsOf(id), dueS: secondsOf(id + 2), answer });
  }
  input.fill(0.5);
  render(3);
  dropOut(1);
  render(1);
  expect(answers.map(({ answer }) => answer?.at(-1))).toEqual([0.5, undefined]);
});

test('the sound that warmed the meter up is never taken for input', () => {
  const { ask, render, answers } = listeningEar();
  render(1);
  ask({ id: 0, recordFromS: -1, dueS: -0.9, answer: new Float32Array(0.1 * METER_RATE) });
  expect(answers).toEqual([{ id: 0, recordFromS: -1, dueS: -0.9, answer: undefined }]);
});
