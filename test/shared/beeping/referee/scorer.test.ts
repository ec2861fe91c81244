import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linksOf } from '../../../../shared/beeping/records/run-view.ts';
import { reportAt } from '../../../../shared/beeping/records/slot-columns.ts';
import { Scorer } from '../../../../shared/beeping/referee/scorer.ts';

function scorerOfPath(secondLink = {}) {
  const scorer = new Scorer(false);
  scorer.setGraph(3, {
    clique: false,
    links: [
      { a: 0, b: 1 },
      { a: 1, b: 2, ...secondLink },
    ],
  });
  let slot = 0;
  return (states, reports) => scorer.score({ slot, timeMs: ++slot * 100, states, reports });
}
const beep = { action: 'beep', heard: true };
const listen = (heard) => ({ action: 'listen', heard });
const CENTRE = ['inactive', 'mis', 'inactive'];

test('missed beeps and false alarms are told apart, and a deaf slot is neither', () => {
  const scorer = scorerOfPath();
  expect(scorer(CENTRE, [beep, listen(false), listen(true)]).errors).toBe('-mf');
  expect(scorer(CENTRE, [listen(true), beep, listen(null)])).toMatchObject({
    errors: '.--',
    channel: { listened: 3, missed: 1, falseAlarms: 1, beepsToHear: 2, deaf: 1 },
  });
});

test("a missing report makes the verdict incomplete, and its neighbours' hearing unscored", () => {
  expect(scorerOfPath()(CENTRE, [undefined, listen(true), listen(false)])).toMatchObject({
    errors: '--.',
    verdict: { valid: true, complete: false },
  });
});

test('a relapse starts the stable streak afresh', () => {
  const scorer = scorerOfPath();
  const streaks = [CENTRE, CENTRE, ['mis', 'mis', 'inactive'], CENTRE].map(
    (states) => scorer(states, []).verdict.stableAtSlot,
  );
  expect(streaks).toEqual([0, 0, null, 3]);
});

test('two false alarms are not counted as missed beeps', () => {
  const { channel } = scorerOfPath()(CENTRE, [listen(true), listen(true), listen(false)]);
  expect(channel).toMatchObject({ missed: 0, falseAlarms: 2 });
});

test('a room that everyone has left has no valid MIS', () => {
  expect(scorerOfPath()(['away', 'away', 'away'], []).verdict.valid).toBe(false);
});

test.each(['marginal', 'oneWay'])('a verdict that rests on a %s link says so', (flaw) => {
  const scorer = scorerOfPath({ [flaw]: true });
  expect(scorer(CENTRE, []).verdict).toMatchObject({ valid: true, doubtful: true });
  expect(scorer(['mis', 'inactive', 'mis'], []).verdict).toMatchObject({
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
  const record = scorerOfPath()(CENTRE, [undefined, report, undefined]);
  expect([reportAt(record, 0), reportAt(record, 1)]).toEqual([undefined, report]);
});

test('a clique is judged as if all its links were listed', () => {
  const node = fc.record({
    state: fc.constantFrom('mis', 'inactive', 'competing', 'away'),
    report: fc.constantFrom(beep, listen(true), listen(false), undefined),
  });
  const property = fc.property(fc.array(node, { maxLength: 8 }), (nodes) => {
    const [states, reports] = [nodes.map(({ state }) => state), nodes.map(({ report }) => report)];
    const judged = (graph) => {
      const scorer = new Scorer(true);
      scorer.setGraph(nodes.length, graph);
      return scorer.score({ slot: 0, timeMs: 0, states, reports });
    };
    expect(judged({ clique: true, links: [] })).toEqual(
      judged({ clique: false, links: linksOf({ clique: true }, nodes.length) }),
    );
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
  const scorer = new Scorer(false);
  const rows = [[], ...marginsDb.map((marginDb) => [marginDb])];
  scorer.setGraph(4, { clique: false, links: heard ? [] : [{ a: 0, b: 1 }] }, rows);
  const reports = [...'abcd'].map((_, at) => ({ action: at ? 'beep' : 'listen', heard }));
  const { channel } = scorer.score({ slot: 0, timeMs: 0, states: Array(4).fill('mis'), reports });
  expect(channel.causes).toEqual({ marginalLink: 0, farSenders: 0, plain: 0, [cause]: 1 });
});
