import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../../shared/input-error.ts';
import { printable } from '../../../shared/plain-text.ts';
import { writeWholeFile } from '../../formats/files/whole-file.ts';
import { readBuilt } from '../../runtime/built-pages.ts';
import { printJson } from '../terminal/output.ts';

interface Flags {
  out: string;
  force?: boolean;
  json?: boolean;
}

async function writePlayground({ out, force, json }: Flags): Promise<void> {
  if (!force && existsSync(out)) {
    throw new InputError(
      `${out} exists. Replace it with --force, or choose another name with --out.`,
    );
  }
  await writeWholeFile(out, await readBuilt('playground.html'));
  if (json) printJson({ file: out });
  else console.log(printable(`Wrote ${out}. Open it in a browser, or put it on any web server.`));
}

export function define(command: Command): void {
  command
    .option('--out <file>', 'where to write it', 'playground.html')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print one JSON value')
    .addHelpText('after', '\nExample:\n  beeproom playground --out play.html')
    .action(writePlayground);
}
