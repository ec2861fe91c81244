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
import { attend } from './serve-attend.ts';

interface Flags extends Pick<ServeOptions, 'port' | 'host' | 'publicUrl'> {
  http?: boolean;
  cert?: string;
  key?: string;
  tunnel?: string | true;
  rooms?: boolean;
  maxRooms: number;
  roomDisk: number;
  data: string;
  bots?: number;
  profile?: string;
  room?: string;
  algorithm?: string[];
  json?: boolean;
}

export function define(command: Command): void {
  command
    .option(
      '--tunnel [command]',
      'get a public link, from cloudflared or from a command in which {port} is replaced',
    )
    .addOption(
      new Option('--rooms', 'many rooms, which lecturers make themselves').conflicts([
        'bots',
        'room',
      ]),
    )
    .option('--max-rooms <n>', 'with --rooms: how many there may be', integerIn(1, 100_000), 100)
    .option('--room-disk <MB>', 'with --rooms: what each may store', integerIn(1, 1_000_000), 500)
    .addOption(
      new Option('--port <n>', 'port to listen on; 0 takes a free one')
        .env('PORT')
        .argParser(integerIn(0, 65_535))
        .default(8443),
    )
    .option('--host <address>', 'address to listen on', '0.0.0.0')
    .addOption(
      new Option('--http', 'no HTTPS: for tests, or behind a proxy').conflicts(['cert', 'key']),
    )
    .option('--cert <file>', 'your own certificate, as PEM')
    .option('--key <file>', 'its private key')
    .option('--public-url <url>', 'the address of a proxy in front, with any path', parseAddress)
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
    .addHelpText(
      'after',
      '\nExample:\n  beeproom serve --tunnel\n  beeproom serve --bots 12\n  beeproom serve --room 40',
    )
    .action(async (flags: Flags) => {
      const alone = ['maxRooms', 'roomDisk'].some(
        (name) => command.getOptionValueSource(name) === 'cli',
      );
      if (alone && !flags.rooms)
        throw new InputError('--max-rooms and --room-disk go with --rooms.');
      growFileTable(LIMITS.nodes);
      await (flags.rooms ? serveMany(flags) : serveOne(flags));
    });
}

async function serveOne(flags: Flags): Promise<void> {
  // Loaded here, so that the other commands start without the web server.
  const { serveOneRoom } = await import('../../http/serve.ts');
  const rehearsal = flags.room === undefined ? undefined : (await loadRoom(flags.room)).description;
  const served = await serveOneRoom({ ...(await optionsFrom(flags)), bots: flags.bots, rehearsal });
  await attend(served, flags, () => (flags.json ? printJson : printLinks)(served.links()));
  if (served.room.liveRoom.lobby.settings.locked) {
    printNotes(['The room is locked, as it was left. Unlock it under Devices on the dashboard.']);
  }
  if (rehearsal) printNotes(['This is a rehearsal: the phones and their sound are simulated.']);
}

async function serveMany(flags: Flags): Promise<void> {
  const { serve } = await import('../../http/serve.ts');
  const limits = { rooms: flags.maxRooms, diskMb: flags.roomDisk };
  const served = await serve({ ...(await optionsFrom(flags)), limits });
  await attend(served, flags, () => {
    const { addresses, createKey } = served.site;
    if (flags.http && !flags.publicUrl && flags.tunnel === undefined) {
      printNotes([
        'Behind a proxy, give its address as --public-url, with any path. Links are else wrong.',
      ]);
    }
    const siteUrl = `${addresses.all[0]}/`;
    if (flags.json) return printJson({ siteUrl, apiUrl: `${served.root}/api`, createKey });
    console.log(
      `Lecturers make a room at   ${siteUrl}host\nwith the key               ${createKey}`,
    );
  });
}

async function optionsFrom(flags: Flags): Promise<ServeOptions> {
  const { port, host, publicUrl } = flags;
  return {
    port,
    host,
    publicUrl,
    tls: await chooseTls(flags),
    tunnelCommand: flags.tunnel === true ? undefined : flags.tunnel?.trim() || undefined,
    dataFolder: flags.data,
    profile: flags.profile === undefined ? undefined : await loadProfile(flags.profile),
    algorithmFiles: flags.algorithm,
    onDamage: ({ message }) => printNotes([message]),
    onRoom(room) {
      const label = flags.rooms ? `Room ${room.keys.code}: ` : '';
      room.on('fault', ({ stack }) => console.error(printable(label + stack)));
      room.on('news', (record) => {
        if (record.type === 'end' && record.error) console.error(printable(label + record.error));
      });
    },
  };
}

async function chooseTls({ http, cert, key }: Flags): Promise<ServeOptions['tls']> {
  if (cert && key)
    return (await import('../../http/network/certificate.ts')).readCertificate(cert, key);
  if (cert || key) throw new InputError('--cert and --key go together. Give both, or neither.');
  return http ? 'off' : 'self-signed';
}

function parseAddress(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.search && !url.hash) {
    return (url.origin + url.pathname).replace(/\/+$/, '');
  }
  throw new InvalidArgumentError(
    'Give an address such as https://beep.example.org or https://example.org/beep/.',
  );
}

function printLinks({ joinUrl, dashboardUrl }: Links): void {
  console.log(renderUnicodeCompact(joinUrl, { border: 2 }));
  console.log(`\nPhones join at   ${joinUrl}\nYour dashboard   ${dashboardUrl}`);
  console.log(
    '\nThe dashboard link holds the host key: keep it off the projector. Ctrl-C stops the room.',
  );
}
