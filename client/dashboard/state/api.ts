import { sleep } from '../../../shared/clock/clock.ts';
import { pageClock } from '../../local-clock.ts';
import { saveFile } from '../../save-file.ts';
import { siteUrl } from '../../site.ts';
import { showAddress, store, stored } from '../../storage.ts';
import { clearMessages, complain, failure } from './messages.ts';

/** Which of a server's many rooms this is. Left out, its only one. */
export const roomCode = new URLSearchParams(location.search).get('room') ?? undefined;

const STORED_KEY = `beeproom.hostKey${roomCode ?? ''}`;
const API = siteUrl(roomCode ? `api/rooms/${encodeURIComponent(roomCode)}` : 'api');

const UNREACHABLE = 'The server cannot be reached. Check that it is still running.';
const LOOK_AGAIN_MS = 1000;

/** Takes the key out of the address bar, which may be on a projector. */
function takeHostKey(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('key');
  if (given) store(STORED_KEY, given);
  showAddress(location.pathname + location.search);
  return stored(STORED_KEY) ?? '';
}

export const hostKey = takeHostKey();

/** Calls the host API. A file is sent as it is, and any other body as JSON. */
export function request(method: string, path: string, body?: object): Promise<Response> {
  return send(method, API + path, hostKey, body);
}

/** Gives the link to the new room's dashboard. */
export async function makeRoom(createKey: string): Promise<string> {
  // A header takes no other characters, and no key has any.
  const key = createKey.replace(/\s/g, '').replace(/[^!-~]/g, '-');
  const { dashboardUrl } = await (await send('POST', siteUrl('api/rooms'), key)).json();
  const { search, hash } = new URL(dashboardUrl);
  return siteUrl(`host${search}${hash}`);
}

async function send(method: string, url: string, key: string, body?: object): Promise<Response> {
  const raw = body instanceof Blob;
  const response = await fetch(url, {
    method,
    headers: {
      authorization: `Bearer ${key}`,
      'content-type': raw ? 'application/octet-stream' : 'application/json',
    },
    body: raw ? body : JSON.stringify(body),
  }).catch(() => {
    void clearOnceBack();
    throw new Error(UNREACHABLE);
  });
  if (response.ok) return response;
  const { error = `The server answered ${response.status}.`, mistake } = await response
    .json()
    .catch(() => ({}));
  throw Object.assign(new Error(error), { mistake });
}

/** A short cut of the network may pass without the dashboard's socket noticing. */
async function clearOnceBack(): Promise<void> {
  do {
    await sleep(pageClock, LOOK_AGAIN_MS);
    const isBack = await fetch(siteUrl('health')).then(
      ({ ok }) => ok,
      () => false,
    );
    if (isBack && failure.value === UNREACHABLE) clearMessages();
  } while (failure.value === UNREACHABLE);
}

export async function requestJson<Answer>(...call: Parameters<typeof request>): Promise<Answer> {
  return (await request(...call)).json();
}

/** Does what the host asked for, and shows the reason if it fails. */
export async function attempt(work: () => Promise<unknown>): Promise<void> {
  clearMessages();
  try {
    await work();
  } catch (error) {
    complain(error as Error);
  }
}

export const command = (...call: Parameters<typeof request>) => attempt(() => request(...call));

/** A plain link cannot carry the key, so the file is fetched first. */
export function download(path: string, fileName: string): Promise<void> {
  return attempt(async () => saveFile(await (await request('GET', path)).blob(), fileName));
}
