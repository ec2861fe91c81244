import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linksOf } from '../../../shared/protocol/run-view.ts';
import { reportAt } from '../../../shared/protocol/slot-columns.ts';
import { SlotJudge } from '../../../shared/referee/slot-judge.ts';

function judgeOfPath(secondLink = {}) {
  const judge = new SlotJudge(false);
  judge.setGraph(
    ['a', 'b', 'c'],
    [
      { a: 0, b: 1 },
      { a: 1, b: 2, ...secondLink },
    ],
  );
  let slot = 0;
  return (states, reports) => judge.judge({ slot, timeMs: ++slot * 100, states, reports });
}
const beep = { action: 'beep', heard: true };
const listen = (heard) => ({ action: 'listen', heard });
const CENTRE = ['inactive', 'mis', 'inactive'];

test('missed beeps and false alarms are told apart, and a deaf slot is neither', () => {
  const judge = judgeOfPath();
  expect(judge(CENTRE, [beep, listen(false), listen(true)]).errors).toBe('-mf');
  expect(judge(CENTRE, [listen(true), beep, listen(null)])).toMatchObject({
    errors: '.--',
    channel: { listened: 3, missed: 1, falseAlarms: 1, beepsToHear: 2, deaf: 1 },
  });
});

test("a missing report makes the verdict incomplete, and its neighbours' hearing unscored", () => {
  expect(judgeOfPath()(CENTRE, [undefined, listen(true), listen(false)])).toMatchObject({
    errors: '--.',
    verdict: { valid: true, complete: false },
  });
});

test('a relapse starts the stable streak afresh', () => {
  const judge = judgeOfPath();
  const streaks = [CENTRE, CENTRE, ['mis', 'mis', 'inactive'], CENTRE].map(
    (states) => judge(states, []).verdict.stableAtSlot,
  );
  expect(streaks).toEqual([0, 0, null, 3]);
});

test('two false alarms are not counted as missed beeps', () => {
  const { channel } = judgeOfPath()(CENTRE, [listen(true), listen(true), listen(false)]);
  expect(channel).toMatchObject({ missed: 0, falseAlarms: 2 });
});

test('a room that everyone has left has no valid MIS', () => {
  expect(judgeOfPath()(['away', 'away', 'away'], []).verdict.valid).toBe(false);
});

test.each(['marginal', 'oneWay'])('a verdict that rests on a %s link says so', (flaw) => {
  const judge = judgeOfPath({ [flaw]: true });
  expect(judge(CENTRE, []).verdict).toMatchObject({ valid: true, doubtful: true });
  expect(judge(['mis', 'inactive', 'mis'], []).verdict).toMatchObject({
    valid: true,
    doubtful: false,
  });
});

test('a report comes out of its slot record as it went in', () => {
  const report = {
    slot: 0,
    action: 'skipped',
    heard: null,
    state: 'mis',
    woken: true,
    levelDb: -41.5,
  };
  const record = judgeOfPath()(CENTRE, [undefined, report, undefined]);
  expect([reportAt(record, 0), reportAt(record, 1)]).toEqual([undefined, report]);
});

test('a clique is judged as if all its links were listed', () => {
  const seat = fc.record({
    state: fc.constantFrom('mis', 'inactive', 'competing', 'away'),
    report: fc.constantFrom(beep, listen(true), listen(false), undefined),
  });
  const property = fc.property(fc.array(seat, { maxLength: 8 }), (seats) => {
    const [states, reports] = [seats.map(({ state }) => state), seats.map(({ report }) => report)];
    const judged = (links) => {
      const judge = new SlotJudge(true);
      judge.setGraph(Object.keys(seats), links);
      return judge.judge({ slot: 0, timeMs: 0, states, reports });
    };
    expect(judged('clique')).toEqual(judged(linksOf({ clique: true }, seats.length)));
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['marginalLink', 'a missed beep just over the threshold', [1, -20, -20], false],
  ['plain', 'a missed beep well over it', [9, -20, -20], false],
  ['marginalLink', 'a beep heard from just under it', [-1, -20, -20], true],
  ['farSenders', 'three beeps that pass it together', [-5, -5, -5], true],
  ['plain', 'a beep heard where all are faint', [-20, -20, null], true],
])('the cause is %s for %s', (cause, _, marginsDb, heard) => {
  const judge = new SlotJudge(false);
  const rows = [[], ...marginsDb.map((marginDb) => [marginDb])];
  judge.setGraph([...'abcd'], heard ? [] : [{ a: 0, b: 1 }], rows);
  const reports = [...'abcd'].map((_, at) => ({ action: at ? 'beep' : 'listen', heard }));
  const { channel } = judge.judge({ slot: 0, timeMs: 0, states: Array(4).fill('mis'), reports });
  expect(channel.causes).toEqual({ marginalLink: 0, farSenders: 0, plain: 0, [cause]: 1 });
});
