import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { beeproom } from './cli.ts';

/** Has the command write the page, and gives its address on disk. */
export async function writePlayground(folder: string): Promise<string> {
  const path = join(folder, 'play.html');
  await beeproom('playground', '--out', path);
  return pathToFileURL(path).href;
}

/** What follows the page's address in a shared link. */
export function fragmentOf(shared: object): string {
  const whole = { version: 1, graph: 'ring:6', seed: '1', miss: 0, falseAlarm: 0, ...shared };
  return `#case=${gzipSync(JSON.stringify(whole)).toString('base64url')}`;
}

/** Its body begins on line 5. */
export const algorithmWith = (
  body: string,
) => `import { BEEP, LISTEN, defineAlgorithm } from 'beeproom';
export default defineAlgorithm({
  name: 'mine',
  *run(node) {
${body}
  },
});`;
