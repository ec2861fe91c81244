import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { replay } from '../../../../server/analysis/replay.ts';
import { twinOf } from '../../../../server/analysis/twin.ts';
import { parseGraphFile } from '../../../../server/formats/graphs/load.ts';
import { readRecording } from '../../../../server/formats/recordings/read.ts';
import { algorithms } from '../../../../shared/beeping/algorithms/registry.ts';
import { edgesOf } from '../../../../shared/beeping/graph/graph.ts';
import type { RunRecord } from '../../../../shared/beeping/records/recording.ts';
import { NO_CHANNEL_USE } from '../../../../shared/beeping/records/run-view.ts';
import { errorRates, simOptions } from '../../../../shared/files/report/rates.ts';
import { beeproom, scratchFile, scratchFolder } from '../../../support/cli.ts';
import { scriptedRun, writeRecording } from '../../../support/recordings.ts';

const replayed = (records) => replay(records, algorithms);
const twinned = (records) => twinOf(records, algorithms);
const RUN = { graph: 'path:3', slots: 120 };
const clean = [...scriptedRun(RUN)];
const saved = (records: Iterable<RunRecord>) =>
  writeRecording(join(scratchFolder(), 'run.jsonl'), records);
const opened = (records: Iterable<RunRecord>) => readRecording(saved(records));

function edited(edit: (lines: string[]) => string | Buffer) {
  const path = scratchFile('run.jsonl', edit(clean.map((record) => `${JSON.stringify(record)}\n`)));
  return replay(readRecording(path), algorithms);
}

/** Changes one seat's mark in slot 40. */
function altered(column: 'actions' | 'states' | 'heard', seat: number, marks: string) {
  return clean.map((record) => {
    if (record.type !== 'slot' || record.slot !== 40) return record;
    const other = [...marks].find((mark) => mark !== record[column][seat]) ?? '';
    return { ...record, [column]: [...record[column]].with(seat, other).join('') };
  });
}

describe('reading', () => {
  test('a torn last line costs only its slot', async () => {
    const result = await edited((lines) => lines.slice(0, -1).join('').slice(0, -30));
    expect(result).toMatchObject({ matches: true, slots: 119, complete: false });
  });

  test('a copy saved on Windows is read', async () => {
    const result = await edited((lines) =>
      Buffer.from(`\uFEFF${lines.join('').replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    expect(result).toEqual({ matches: true, nodes: 3, slots: 120, reports: 360, complete: true });
  });

  test.each<[string, (lines: string[]) => string[]]>([
    ['line 10: The line is damaged', (lines) => lines.with(9, '{"type":\n')],
    ['line 10: The record is damaged at "slot"', (lines) => lines.with(9, '{"type":"slot"}\n')],
    ['line 10: Slot 4 is due', (lines) => lines.toSpliced(9, 1)],
    ['line 127: A record follows the end', (lines) => [...lines, ...lines]],
    ['line 1: This is not the header', (lines) => lines.slice(1)],
    ['format version 5', () => ['{"format":"beeproom-recording","version":5}']],
    ['empty', () => []],
  ])('damage is named: %s', async (cause, edit) => {
    await expect(edited((lines) => edit(lines).join(''))).rejects.toThrow(cause);
  });
});

describe('replay', () => {
  test('follows a faulty channel and late reports', async () => {
    const run = scriptedRun({
      ...RUN,
      hear: (slot, _, ideal) => (slot % 7 === 0 ? null : slot % 11 === 0 || ideal),
      late: (slot, seat) => slot % 3 === seat,
    });
    expect(await replayed(opened(run))).toMatchObject({ matches: true, reports: 360 });
  });

  test.each([
    ['actions', 'bl'],
    ['states', 'mi'],
    ['heard', '01'],
  ] as const)('names the slot and node of altered %s', async (column, marks) => {
    const slot = clean.find((record) => record.type === 'slot' && record.slot === 40);
    const listener = slot?.type === 'slot' ? slot.actions.indexOf('l') : -1;
    const { mismatch } = await replayed(opened(altered(column, listener, marks)));
    expect(mismatch).toMatchObject({ slot: 40, node: String(listener) });
  });

  test('the command exits with 1 on an altered recording', async () => {
    const { code, stdout } = await beeproom('replay', saved(altered('actions', 2, 'bl')));
    expect([code, stdout]).toEqual([1, expect.stringContaining('slot 40, at node 2')]);
  });
});

describe('the twin', () => {
  test('agrees with a run on a perfect channel', async () => {
    const { departure, divergedAtSlot, recorded, ideal } = await twinned(opened(clean));
    expect([departure, divergedAtSlot, recorded.valid]).toEqual([undefined, undefined, true]);
    expect(ideal).toEqual(recorded);
  });

  test.each([false, true])(
    'finds the first beep lost when the air is cut (reports late: %s)',
    async (late) => {
      const first = clean
        .filter((record) => record.type === 'slot')
        .find(({ actions }) => /bl|lb/.test(actions));
      const twin = await twinned(
        opened(scriptedRun({ ...RUN, hear: () => false, late: () => late })),
      );
      expect(twin.departure).toMatchObject({ slot: first?.slot, cause: 'missed', levelDb: -80.5 });
      expect(first?.heard[Number(twin.departure?.node)]).toBe('1');
      expect(twin.recorded).toMatchObject({ valid: false, mis: ['0', '1', '2'] });
      expect(twin.ideal).toEqual((await twinned(opened(clean))).recorded);
    },
  );
});

describe('export', () => {
  test("keeps users' names as text in every format, and replaces no file", async () => {
    const names = ['=1+1', '<script>"Zoë"', 'a,b & c'];
    const out = scratchFolder();
    const path = saved(
      scriptedRun({ ...RUN, names, late: (slot, seat) => slot === 5 && seat === 1 }),
    );
    expect((await beeproom('export', path, '--out', out)).code).toBe(0);
    const file = (ending: string) => readFileSync(join(out, `run.${ending}`));

    const rows = parse<Record<string, string>>(file('csv'), { bom: true, columns: true });
    expect(rows).toHaveLength(360);
    expect(rows.slice(0, 3).map(({ node }) => node)).toEqual(["'=1+1", names[1], names[2]]);
    expect(rows.filter(({ late }) => late === '1')).toMatchObject([
      { slot: '5', seat: '1', noise_db: '-82.5' },
    ]);

    const { graph } = parseGraphFile(file('graphml'), 'run.graphml');
    expect([graph.names, edgesOf(graph).join(' ')]).toEqual([names, '0,1 1,2']);

    const page = file('html').toString();
    expect(page.match(/<script[^>]*>/g)).toEqual([
      '<script id="recording" type="application/gzip">',
      '<script>',
    ]);
    expect(page).not.toMatch(/(src|href)="(?!data:)/);
    expect(page).toContain('--graph run.graphml');
    expect(page.match(/download="\w+\.svg"/g)).toHaveLength(4);

    expect(await beeproom('export', path, '--out', out)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--force'),
    });
  });

  test("rates have sim's denominators and Wilson's interval", () => {
    const channel = {
      ...NO_CHANNEL_USE,
      listened: 300,
      beepsToHear: 100,
      missed: 10,
      falseAlarms: 1,
    };
    expect(simOptions(channel)).toBe('--miss 0.1 --false-alarm 0.005');
    expect(errorRates(channel).miss.interval95).toEqual([
      expect.closeTo(0.0552, 4),
      expect.closeTo(0.1744, 4),
    ]);
  });
});
