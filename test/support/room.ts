import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pageClock } from '../../client/local-clock.ts';
import { AlgorithmFetcher } from '../../client/node/algorithm-fetcher.ts';
import { SocketLink } from '../../client/node/socket-link.ts';
import { serveOneRoom } from '../../server/http/serve.ts';
import { Connection } from '../../shared/phone/connection.ts';
import { RunFollower } from '../../shared/phone/run-follower.ts';

/** The HTTP routes of a room, as a script would use them. */
export function hostOf({ apiUrl, hostKey }) {
  async function request(method: string, path: string, body?: unknown) {
    const headers = { Authorization: `Bearer ${hostKey}` };
    const response = await fetch(apiUrl + path, {
      method,
      headers,
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    const json = response.headers.get('Content-Type')?.startsWith('application/json');
    return { status: response.status, body: json ? JSON.parse(text) : text };
  }
  async function call(method: string, path: string, body?: unknown) {
    const answer = await request(method, path, body);
    if (answer.status >= 400) throw new Error(`${method} ${path}: ${answer.body.error}`);
    return answer.body;
  }
  return {
    request,
    call,
    room: () => call('GET', '/room'),
    async statuses() {
      const { nodes } = await call('GET', '/room');
      return Object.fromEntries(nodes.map(({ name, status }) => [name, status]));
    },
    async start(settings: object) {
      const { id } = await call('POST', '/runs', settings);
      const recording = () => call('GET', `/runs/${id}/recording`);
      return {
        id,
        view: () => call('GET', `/runs/${id}`),
        stop: () => call('POST', `/runs/${id}/stop`),
        act: (action: string, more = {}) =>
          call('POST', `/runs/${id}/actions`, { action, ...more }),
        recording,
        records: async () =>
          (await recording())
            .trim()
            .split('\n')
            .map((line) => JSON.parse(line)),
      };
    },
  };
}

/** A real server on loopback. It removes its data folder on closing, unless given one. */
export async function openRoom(options = {}) {
  const dataFolder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const server = await serveOneRoom({
    port: 0,
    host: '127.0.0.1',
    tls: 'off',
    dataFolder,
    ...options,
  }).catch((error) => {
    rmSync(dataFolder, { recursive: true });
    throw error;
  });
  let closing: Promise<void> | undefined;
  return {
    ...server.links(),
    ...hostOf(server.links()),
    close: () => (closing ??= server.close().then(() => rmSync(dataFolder, { recursive: true }))),
  };
}

/** A phone's own connection and run code on a real socket, with no microphone and no page. */
export function socketNode(joinUrl: string, hello = {}, options = {}) {
  const siteRoot = new URL('.', joinUrl);
  const page = String(Math.random());
  const greeting = { code: joinUrl.split('/').at(-1), page, ...hello };
  const link = new SocketLink(siteRoot, () => greeting, options);
  const connection = new Connection(link, pageClock);
  new RunFollower(
    connection,
    { audio: () => undefined, silence() {}, show() {} },
    new AlgorithmFetcher(siteRoot),
  );
  const { socket } = link;
  socket.on('welcome', ({ name, token }) => Object.assign(greeting, { name, token }));
  const condition = { status: 'failed', fault: 'no-microphone' };
  const sendStatus = () => connection.send('status', { condition, epoch: page, browser: 'Node' });
  socket.on('welcome', sendStatus);
  const welcome = new Promise((resolve, reject) => {
    socket.once('welcome', resolve).on('connect_error', (error) => socket.active || reject(error));
  });
  return { connection, socket, welcome, sendStatus, close: () => connection.close() };
}

/**
 * A node that claims to have passed its self-test, and answers a roll call at once. It hears
 * itself after `roundTripMs`, and with `hearsAll` the others too. `report` makes another answer.
 */
export async function readyNode(
  joinUrl: string,
  name: string,
  { roundTripMs = 100, hearsAll = false, report = undefined } = {},
) {
  const node = socketNode(joinUrl, { name });
  const { connection, socket } = node;
  await node.welcome;
  const selfTest = { ok: true, roundTripMs, schedulingMs: 20, levelDb: -30, noiseDb: -80 };
  const condition = { status: 'ready', selfTest };
  const claimReady = (epoch = 'ready') =>
    connection.send('status', { condition, epoch, browser: 'Node' });
  claimReady();
  socket.off('welcome', node.sendStatus).on('welcome', () => claimReady());
  socket.on('rollCall', ({ id, plan, index }) => {
    const arrivals = plan.callers.map((caller) =>
      hearsAll || caller === index ? { delayMs: roundTripMs, gainDb: -30 } : null,
    );
    connection.send('rollCall', {
      id,
      report: report?.(plan, index) ?? { arrivals, floorDb: -90 },
    });
  });
  // The server takes messages in order, so by this answer it knows that the node is ready.
  await socket.emitWithAck('clock');
  return { ...node, claimReady };
}

export const next = (emitter, event: string) =>
  new Promise((resolve) => emitter.once(event, resolve));

export function membersOf({ states }): string[] {
  return Object.keys(states)
    .filter((name) => states[name] === 'mis')
    .sort();
}
