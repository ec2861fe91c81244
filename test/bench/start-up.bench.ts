import { execFileSync } from 'node:child_process';
import { median } from '../../shared/statistics.ts';
import type { Benchmark } from './figure.ts';
import { measureCommand } from './measure-command.ts';

const TIMES = 15;
const COMMANDS = [
  { line: 'sim --algorithm room --graph ring:12', atMost: 5 },
  { line: 'graph ring:12' },
  { line: 'replay test/fixtures/recording-v3.jsonl' },
];

function bareNodeCpuS(): number {
  const script = 'process.cpuUsage().user + process.cpuUsage().system';
  return Number(execFileSync(process.execPath, ['--print', `String(${script})`])) / 1e6;
}

const medianOf = (measure: () => number) => median(Array.from({ length: TIMES }, measure));

const benchmark: Benchmark = async () => {
  const nodeS = medianOf(bareNodeCpuS);
  return [
    { what: 'CPU time to start Node', value: 1000 * nodeS, unit: 'ms' },
    ...COMMANDS.map(({ line, atMost }) => ({
      what: `${line}, over that`,
      value: medianOf(() => measureCommand(...line.split(' ')).cpuS) / nodeS,
      unit: 'times',
      atMost,
    })),
  ];
};

export default benchmark;
