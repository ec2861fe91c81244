import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

export const PULSE_RATE = 48_000;

export const channelMap = (channels: number[]) => channels.map((at) => `aux${at}`).join();

interface Wiring {
  channelCount: number;
  /** The channels that each speaker feeds. */
  speakers: number[][];
  /** The channel that each microphone hears. */
  microphones: number[];
}

/** A private PulseAudio daemon with one null sink, `air`, to whose channels all devices are wired. */
export async function openPulseAudio({ channelCount, speakers, microphones }: Wiring) {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-air-'));
  const socket = join(folder, 'socket');
  const env = { PULSE_SERVER: `unix:${socket}`, XDG_RUNTIME_DIR: folder };
  const modules = [
    `null-sink sink_name=air rate=${PULSE_RATE} format=float32le channels=${channelCount} channel_map=${channelMap([...Array(channelCount).keys()])} norewinds=1`,
    ...speakers.map(
      (fed, node) =>
        `remap-sink sink_name=speaker${node} master=air channels=${fed.length} master_channel_map=${channelMap(fed)} channel_map=${fed.map(() => 'mono')} remix=no`,
    ),
    ...microphones.map(
      (heard, node) =>
        `remap-source source_name=mic${node} source_properties=device.description=mic${node} master=air.monitor channels=1 master_channel_map=aux${heard} channel_map=mono remix=no`,
    ),
    `native-protocol-unix socket=${socket} auth-anonymous=1`,
  ];
  const script = join(folder, 'air.pa');
  writeFileSync(script, modules.map((module) => `load-module module-${module}\n`).join(''));
  const childEnv = { ...process.env, ...env, HOME: folder };
  const flags = ['-n', '-F', script, '--exit-idle-time=-1', '--daemonize=no', '--use-pid-file=no'];
  const daemon = spawn('pulseaudio', flags, { env: childEnv, stdio: 'ignore' });
  const exited = once(daemon, 'exit');
  while (!existsSync(socket)) {
    if (daemon.exitCode !== null) throw new Error('PulseAudio did not start.');
    await setTimeout(20);
  }

  const clients = [];
  return {
    envOf: (node: number) => ({ ...env, PULSE_SINK: `speaker${node}`, PULSE_SOURCE: `mic${node}` }),
    pactl: (...args: unknown[]) =>
      promisify(execFile)('pactl', args.map(String), { env: childEnv }),
    /** Plays what is written to it, or with `--record` gives what a source hears, as floats. */
    pacat(...flags: string[]) {
      const format = ['--raw', '--format=float32le', `--rate=${PULSE_RATE}`];
      const client = spawn('pacat', [...format, ...flags], { env: childEnv });
      // It may be ended before it has read all.
      client.stdin.on('error', () => {});
      clients.push(client);
      return client;
    },
    async close() {
      for (const child of [...clients, daemon]) child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
