import { expect, test } from 'vitest';
import { printable } from '../../../shared/plain-text.ts';
import { beeproom } from '../../support/cli.ts';

test('bad usage exits with 2 and keeps standard output empty', async () => {
  expect(await beeproom('--loud')).toMatchObject({ code: 2, stdout: '' });
});

test('help loads the command that it is about', async () => {
  expect((await beeproom('help', 'replay')).stdout).toContain('--twin');
});

test('escape sequences in a name do not reach the terminal', () => {
  expect(printable('a\u001b[2J\nb')).toBe('a\uFFFD[2J\nb');
});
