import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { growFileTable } from '../../../server/runtime/file-table.ts';

test.runIf(process.platform === 'linux')('the table grows, and no file stays open', () => {
  const tableSize = () =>
    Number(/FDSize:\s+(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  const before = tableSize();
  growFileTable(before);
  expect(tableSize()).toBeGreaterThan(before);
  expect(readdirSync('/proc/self/fd').length).toBeLessThan(before);
});
