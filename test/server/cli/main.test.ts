import { Help } from 'commander';
import { expect, test } from 'vitest';
import { programFor } from '../../../server/cli/program.ts';
import { printable } from '../../../shared/plain-text.ts';
import { beeproom } from '../../support/cli.ts';

test('bad usage exits with 2 and keeps standard output empty', async () => {
  expect(await beeproom('--loud')).toMatchObject({ code: 2, stdout: '' });
});

test('the list of commands shows the arguments that each really takes', async () => {
  const program = await programFor([]);
  const help = program.helpInformation();
  for (const listed of program.commands) {
    const { commands } = await programFor([listed.name()]);
    const loaded = commands.find((command) => command.name() === listed.name());
    expect(help).toContain(`\n  ${new Help().subcommandTerm(loaded)}  `);
  }
});

test('help loads the command that it is about', async () => {
  expect((await beeproom('help', 'replay')).stdout).toContain('--twin');
});

test('escape sequences in a name do not reach the terminal', () => {
  expect(printable('a\u001b[2J\nb')).toBe('a\uFFFD[2J\nb');
});
