import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';

/**
 * Linux doubles a process's table of open files whenever it is full, and stops the process for 10 to 20 ms
 * to do so. This has that happen now, and not while a hall joins and sets its clocks.
 */
export function growFileTable(fileCount: number): void {
  const descriptors: number[] = [];
  try {
    while (descriptors.length < fileCount) descriptors.push(openSync(devNull, 'r'));
  } catch {
    // The system allows no more files, so the table will never have to hold them.
  }
  for (const descriptor of descriptors) closeSync(descriptor);
}
