import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const PROGRAMS = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome'],
  firefox: ['firefox-esr', 'firefox'],
  webkit: ['WebKitWebDriver'],
  xvfb: ['Xvfb'],
  pulseaudio: ['pulseaudio'],
  pactl: ['pactl'],
  ffmpeg: ['ffmpeg'],
  caddy: ['caddy'],
};
type Program = keyof typeof PROGRAMS;

/** There, a signal ends a child at once. So no test can show what Ctrl-C does. */
export const isWindows = process.platform === 'win32';

export function findProgram(program: Program): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return PROGRAMS[program]
    .flatMap((name) => folders.map((folder) => join(folder, isWindows ? `${name}.exe` : name)))
    .find(existsSync);
}

/** For `skipIf`. Says what is missing, and fails where CI should have installed it. */
export function lacks(...programs: Program[]): boolean {
  const missing = programs.filter((program) => !findProgram(program));
  if (missing.length === 0) return false;
  const message = `${missing.join(' and ')} not found on PATH`;
  if (process.env.CI === 'true') throw new Error(message);
  process.stderr.write(`\n*** SKIPPING TESTS: ${message} ***\n\n`);
  return true;
}
