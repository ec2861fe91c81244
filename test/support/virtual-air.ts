import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

const FULL_VOLUME = 65_536;

/**
 * A private PulseAudio daemon that stands in for a room. Channel j of one null sink is what node j
 * hears; each speaker feeds its own channel and, more softly, those of its neighbours.
 */
export async function openVirtualAir(nodeCount: number, edges: number[][]) {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-air-'));
  const socket = join(folder, 'socket');
  const env = { PULSE_SERVER: `unix:${socket}`, XDG_RUNTIME_DIR: folder };
  const nodes = [...Array(nodeCount).keys()];
  const channels = (some: number[]) => some.map((node) => `aux${node}`).join();
  const linked = (a: number, b: number) =>
    edges.some((edge) => edge.includes(a) && edge.includes(b));
  const listeners = nodes.map((from) => [
    from,
    ...nodes.filter((to) => to !== from && linked(from, to)),
  ]);

  const modules = [
    `null-sink sink_name=air rate=48000 format=float32le channels=${nodeCount} channel_map=${channels(nodes)} norewinds=1`,
    ...[...listeners, nodes].map(
      (heardBy, node) =>
        `remap-sink sink_name=speaker${node} master=air channels=${heardBy.length} master_channel_map=${channels(heardBy)} channel_map=${heardBy.map(() => 'mono')} remix=no`,
    ),
    ...[...nodes, nodeCount].map(
      (node) =>
        `remap-source source_name=mic${node} source_properties=device.description=mic${node} master=air.monitor channels=1 master_channel_map=aux${node % nodeCount} channel_map=mono remix=no`,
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

  const pactl = (...args: unknown[]) =>
    promisify(execFile)('pactl', args.map(String), { env: childEnv });
  const gainsDb = nodes.map((from) => nodes.map((to): number => (to === from ? -6 : -18)));
  /** PulseAudio's volume is the cube root of the gain. */
  const applyGains = (from: number) =>
    pactl(
      'set-sink-volume',
      `speaker${from}`,
      ...listeners[from].map((to) => Math.round(FULL_VOLUME * 10 ** (gainsDb[from][to] / 60))),
    );
  for (const node of nodes) await applyGains(node);

  async function makeDefault(node: number) {
    await pactl('set-default-sink', `speaker${node}`);
    await pactl('set-default-source', `mic${node}`);
  }
  // A stream on the default device moves when the default does, so that must be no node's.
  await makeDefault(nodeCount);

  function setGain(from: number, to: number[], gainDb: number) {
    for (const listener of to) gainsDb[from][listener] = gainDb;
    return applyGains(from);
  }

  const players = [];
  return {
    envOf: (node: number) => ({ ...env, PULSE_SINK: `speaker${node}`, PULSE_SOURCE: `mic${node}` }),
    muteSpeaker: (node: number, muted = true) => pactl('set-sink-mute', `speaker${node}`, +muted),
    /** For WebKit, which takes the daemon's defaults whatever its environment says. */
    makeDefault,
    /** From now on each node hears only itself. */
    cut: () => Promise.all(nodes.map((node) => setGain(node, listeners[node].slice(1), -Infinity))),
    /** One direction of an edge. Each starts at -18 dB. */
    setLinkGain: (from: number, to: number, gainDb: number) => setGain(from, [to], gainDb),
    /** Everyone hears these 48 kHz samples. */
    play(samples: Float32Array) {
      const format = [
        '--raw',
        '--format=float32le',
        '--rate=48000',
        '--channels=1',
        '--latency-msec=200',
      ];
      const player = spawn('pacat', [...format, `--device=speaker${nodeCount}`], { env: childEnv });
      player.stdin.on('error', () => {}).end(Buffer.from(samples.buffer));
      players.push(player);
    },
    async close() {
      for (const child of [...players, daemon]) child.kill();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
