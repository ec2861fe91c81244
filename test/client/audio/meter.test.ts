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
