import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { calibrate, calibrateNewcomers } from '../../shared/room/survey/calculations.ts';
import { mean, median, quantile } from '../../shared/statistics.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';
import { fitErrors } from './fit-errors.ts';

/** A clock is read up to 5 ms off, which no fit can know. Twice that is the fit's own error. */
const WRONG_MS = 10;
/** About a seat. */
const WRONG_M = 1;

function replay(call) {
  const { short } = call;
  // JSON has null for a missing report.
  const raw = { ...call.raw, reports: call.raw.reports.map((report) => report ?? undefined) };
  const startMs = performance.now();
  const found = short ? calibrateNewcomers(raw, short.newcomers, short.known) : calibrate(raw);
  const tookMs = performance.now() - startMs;
  return { tookMs, errors: fitErrors(call, found) };
}

function figuresOf(title: string, calls): Figure[] {
  if (calls.length === 0) return [];
  const fits = calls.map(replay);
  const asked = fits.flatMap(({ errors }) => errors);
  const measured = asked.filter((phone) => phone.measured);
  const isPlaced = (phone) => phone.measured && phone.placeM !== undefined;
  const placed = asked.filter(isPlaced);
  const each = (phones, error: string) => phones.map((phone) => phone[error]);
  const mediansM = fits.map(({ errors }) => median(each(errors.filter(isPlaced), 'placeM')) || 0);
  const share = (what: string, phones, isOne) => ({
    what,
    value: (100 * phones.filter(isOne).length) / phones.length,
    unit: '%',
  });
  const spread = (what: string, errors: number[], unit: string) => [
    { what: `  median error of ${what}`, value: median(errors), unit },
    { what: '    p90', value: quantile(errors, 0.9), unit },
  ];
  return [
    share(`${title}, ${asked.length} phones in ${calls.length} calls: placed`, asked, isPlaced),
    share('    with a doubt', placed, ({ doubtful }) => doubtful),
    share(`    over ${WRONG_M} m off`, placed, ({ placeM }) => placeM > WRONG_M),
    ...spread('place', each(placed, 'placeM'), 'm'),
    { what: '    median in the worst call', value: Math.max(...mediansM), unit: 'm' },
    {
      what: '  error of latency, p95',
      value: quantile(each(measured, 'latencyMs'), 0.95),
      unit: 'ms',
    },
    share(`    over ${WRONG_MS} ms`, measured, ({ latencyMs }) => latencyMs > WRONG_MS),
    ...spread('loudness', each(measured, 'loudnessDb'), 'dB'),
    ...spread('sensitivity', each(measured, 'sensitivityDb'), 'dB'),
    ...spread('speaker minus microphone', each(measured, 'gainDb'), 'dB'),
    { what: '  time for a fit, mean', value: mean(each(fits, 'tookMs')), unit: 'ms' },
  ];
}

/** Fits the calls that `baseline` has saved, with no audio. A file's name begins with its room's size. */
const benchmark: Benchmark = async ({ callsFolder, sizes }) => {
  if (!callsFolder) throw new CannotRun('It needs --calls, with what baseline has saved there.');
  const files = (await readdir(callsFolder)).filter((file) => /^\d+-.*\.json$/.test(file));
  const sizeOf = (file: string) => Number.parseInt(file, 10);
  const figures = [];
  for (const size of sizes ?? [...new Set(files.map(sizeOf))].sort((a, b) => a - b)) {
    const calls = [];
    for (const file of files.filter((one) => sizeOf(one) === size)) {
      calls.push(...JSON.parse(await readFile(join(callsFolder, file), 'utf8')));
    }
    const rollCalls = calls.filter(({ short }) => !short);
    const shortCalls = calls.filter(({ short }) => short);
    figures.push(...figuresOf(`Rooms of ${size}`, rollCalls));
    figures.push(...figuresOf(`Latecomers to ${size}`, shortCalls));
  }
  return figures;
};

export default benchmark;
