import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { REVISIONS } from '../../../server/experiments/revisions.ts';
import { simulate } from '../../../server/index.ts';
import { beeproom, scratchFolder } from '../../support/cli.ts';
import { example, experimentFile, rowsOf } from '../../support/experiments.ts';
import { openRoom } from '../../support/room.ts';

async function run(text: string) {
  const out = scratchFolder();
  const { stdout, stderr } = await beeproom('run', experimentFile(text), '--out', out);
  expect(stderr).not.toMatch(/error/);
  return { out, stdout, report: readFileSync(join(out, 'report.html'), 'utf8') };
}

test("the paper's experiment, cut short, sets each theorem beside a fitted exponent", async () => {
  const paper = readFileSync(example('paper'), 'utf8');
  const { out, report } = await run(
    `${paper.replace(/, 128.*]/, ']').replace(/repeats.*/, 'repeats: 3')}\nhold: 50`,
  );
  expect(report).toMatch(/collision-detect, gnp:N,8\/N<.*O\(log² n\): 2<.*\d\.\d \(.* to .*\)/);
  expect(report).toContain('decision-by-size.svg');
  const [first] = rowsOf(out, 'trials.csv');
  expect(Number(first.max_decision_slots)).toBeGreaterThanOrEqual(
    Number(first.mean_decision_slots),
  );
  expect(Number(first.beeps_per_node)).toBeGreaterThan(0);
});

test('where most trials fail there is no median', async () => {
  const { out, stdout } = await run(
    'version: 1\nalgorithms: [room]\ngraphs: [ring:30]\nrepeats: 20\nmaxSlots: 20\nhold: 5',
  );
  const [{ failed, median_slots, mean_slots }] = rowsOf(out, 'summary.csv');
  expect([failed > 10 && failed < 20, median_slots, mean_slots <= 20]).toEqual([true, '', true]);
  expect(stdout).toContain('> 20');
});

test("a study is swept over volume and noise, and the real detector's margin with it", async () => {
  const { out, report } = await run(
    'version: 1\nmedium: room-model\nroom: 2\nsensing: [{study: roc, repeats: 5}]\nsweep: {volume: [0.01, 0.7], noiseDb: [-70, -40]}',
  );
  const rows = rowsOf(out, 'studies.csv');
  const area = (volume, noiseDb) =>
    Number(
      rows.find(
        (row) => row.volume === volume && row.noiseDb === noiseDb && /margin/.test(row.rule),
      ).area_under_curve,
    );
  expect(area('0.7', '-70')).toBe(1);
  expect(area('0.01', '-40')).toBeLessThan(0.8);
  expect(report).toContain('errors.svg');
});

test('a finished live experiment gives its report again with no server', async () => {
  const room = await openRoom();
  onTestFinished(room.close);
  const file = experimentFile(
    'version: 1\nmedium: simulated\nalgorithms: [room]\ngraphs: [ring:4]\nslots: 50\nslotMs: 1',
  );
  const out = ['--out', scratchFolder()];
  const first = await beeproom('run', file, ...out, '--server', room.dashboardUrl);
  await room.close();
  expect(await beeproom('run', file, ...out)).toMatchObject({ code: 0, stdout: first.stdout });
});

test('seeded results change only with the revision of their medium', async () => {
  const rules = { algorithm: 'room', trials: 3, hold: 3 };
  const ideal = simulate({ ...rules, graph: 'disk:50,0.3', wake: 'staggered', miss: 0.02 });
  const modelled = await simulate({ ...rules, room: 5, graph: 'near:2', trials: 1 });
  expect([REVISIONS.ideal, ideal.runs.map(({ slots }) => slots)]).toMatchInlineSnapshot(`
    [
      1,
      [
        2,
        1,
        11,
      ],
    ]
  `);
  const [{ slots, slotMs, edges }] = modelled.runs;
  expect([REVISIONS['room-model'], slots, slotMs, edges.join(' ')]).toMatchInlineSnapshot(`
    [
      4,
      16,
      582,
      "0,1 0,3 1,3 2,3 2,4 3,4",
    ]
  `);
});
