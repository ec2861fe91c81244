import type { Command } from 'commander';
import { printable } from '../../../shared/plain-text.ts';
import { replaySurvey, type Surveyed } from '../../analysis/survey-replay.ts';
import { readDeviceReport, type StoredDeviceReport } from '../../formats/device-report.ts';
import { printJson, printNotes } from '../terminal/output.ts';
import { formatTable } from '../terminal/table.ts';

const HEADINGS = [
  'device',
  'x, m',
  'y, m',
  'output, ms',
  'input, ms',
  'loudness, dB',
  'trouble',
  'browser',
];

const NO_CALLS =
  'The report holds no roll call, so nothing is fitted. Reports of version 1 never do.';

type Row = StoredDeviceReport['devices'][number] & { replayed?: Surveyed };

function cellsOf({ browser = '', faults, replayed }: Row, device: number) {
  const { calibration, position, trouble } = replayed ?? {};
  const troubles = [...faults, trouble, calibration?.doubtfulSeat && 'doubtful-seat'];
  return [
    device,
    ...(position ?? [null, null]),
    calibration?.outputMs ?? null,
    calibration?.inputMs ?? null,
    calibration?.loudnessDb ?? null,
    troubles.filter(Boolean).join(' ') || null,
    browser,
  ];
}

function describe({ atS, what, devices, why }: StoredDeviceReport['decisions'][number]): string {
  return [`${atS.toFixed(1)} s`.padStart(9), what, devices.join(','), why && `(${why})`]
    .filter(Boolean)
    .join('  ');
}

export function define(command: Command): void {
  command
    .argument('<report>', 'the file that "Save a device report" gives')
    .option('--log', 'also print what the room decided, and why')
    .option('--json', 'print one JSON value, with the log')
    .addHelpText('after', '\nExample:\n  beeproom survey device-report.json --log')
    .action((path: string, options: { log?: boolean; json?: boolean }) => {
      const { devices, calls, decisions, profile } = readDeviceReport(path);
      const { devices: found, stretchDb } = replaySurvey(calls, profile);
      const rows = devices.map((device, number) => ({ ...device, replayed: found.get(number) }));
      printNotes(calls.length === 0 ? [NO_CALLS] : []);
      if (options.json) {
        printJson({ devices: rows, stretchDb, decisions });
        return;
      }
      const table = formatTable([HEADINGS, ...rows.map(cellsOf)]);
      const log = options.log ? ['', ...decisions.map(describe)] : [];
      console.log(printable([table, ...log].join('\n')));
    });
}
