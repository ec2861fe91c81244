import { type Command, InvalidArgumentError, Option } from 'commander';
import envPaths from 'env-paths';
import { renderUnicodeCompact } from 'uqr';
import { InputError } from '../../../shared/input-error.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { printable } from '../../../shared/plain-text.ts';
import { loadProfile, PROFILE_CHOICES } from '../../formats/settings/profiles.ts';
import { loadRoom } from '../../formats/settings/room-file.ts';
import type { Links } from '../../http/links.ts';
import type { ServeOptions } from '../../http/serve.ts';
import { growFileTable } from '../../runtime/file-table.ts';
import { integerIn } from '../options/arguments.ts';
import { printJson, printNotes } from '../terminal/output.ts';

interface Flags extends Pick<ServeOptions, 'port' | 'host' | 'publicUrl' | 'bots'> {
  http?: boolean;
  cert?: string;
  key?: string;
  data: string;
  profile?: string;
  room?: string;
  algorithm?: string[];
  json?: boolean;
}

export function define(command: Command): void {
  command
    .option('--port <n>', 'port to listen on; 0 takes a free one', integerIn(0, 65_535), 8443)
    .option('--host <address>', 'address to listen on', '0.0.0.0')
    .addOption(
      new Option('--http', 'no HTTPS: for tests, or behind a proxy').conflicts(['cert', 'key']),
    )
    .option('--cert <file>', 'your own certificate, as PEM')
    .option('--key <file>', 'its private key')
    .option('--public-url <url>', 'the address of a proxy or tunnel in front', parseOrigin)
    .option(
      '--data <folder>',
      'where keys and recordings are kept',
      envPaths('beeproom', { suffix: '' }).data,
    )
    .option('--bots <n>', 'simulated nodes to start with', integerIn(0, LIMITS.nodes))
    .option('--room <room>', 'rehearse with modelled phones: a count, or a room file')
    .option(
      '--algorithm <file>',
      'an algorithm of your own, loaded again whenever you save it; repeatable',
      (file, earlier: string[] = []) => [...earlier, file],
    )
    .option(
      '--profile <name>',
      `the beep to start with, in place of the last one chosen: ${PROFILE_CHOICES}`,
    )
    .option('--json', 'print the links as one line of JSON')
    .addHelpText('after', '\nExample:\n  beeproom serve --bots 12\n  beeproom serve --room 40')
    .action(async (flags: Flags) => {
      growFileTable(LIMITS.nodes);
      // Loaded here, so that the other commands start without the web server.
      const { serve } = await import('../../http/serve.ts');
      const { links, state, close } = await serve({
        ...flags,
        profile: flags.profile === undefined ? undefined : await loadProfile(flags.profile),
        dataFolder: flags.data,
        algorithmFiles: flags.algorithm,
        rehearsal: flags.room === undefined ? undefined : (await loadRoom(flags.room)).description,
        tls: await chooseTls(flags),
      });
      let closing: Promise<void> | undefined;
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
        process.once(signal, () => {
          closing ??= Promise.resolve()
            .then(close)
            .finally(() => process.exit());
        });
      }
      printNotes(state.algorithms.warnings);
      state.algorithms.on('change', (news) => console.error(printable(news)));
      state.on('news', (record) => {
        if (record.type === 'end' && record.error && !closing)
          console.error(printable(record.error));
      });
      if (flags.json) printJson(links);
      else printLinks(links);
      if (state.liveRoom.lobby.settings.locked) {
        printNotes([
          'The room is locked, as it was left. Unlock it under Devices on the dashboard.',
        ]);
      }
      if (flags.room !== undefined) {
        printNotes(['This is a rehearsal: the phones and their sound are simulated.']);
      }
    });
}

async function chooseTls({ http, cert, key }: Flags): Promise<ServeOptions['tls']> {
  if (cert && key)
    return (await import('../../http/network/certificate.ts')).readCertificate(cert, key);
  if (cert || key) throw new InputError('--cert and --key go together. Give both, or neither.');
  return http ? 'off' : 'self-signed';
}

function parseOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.pathname === '/') return url.origin;
  throw new InvalidArgumentError('Give an address with no path, such as https://beep.example.org.');
}

function printLinks({ joinUrl, dashboardUrl }: Links): void {
  console.log(renderUnicodeCompact(joinUrl, { border: 2 }));
  console.log(`\nPhones join at   ${joinUrl}\nYour dashboard   ${dashboardUrl}`);
  console.log(
    '\nThe dashboard link holds the host key: keep it off the projector. Ctrl-C stops the room.',
  );
}
