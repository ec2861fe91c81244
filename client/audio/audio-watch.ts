import type { AudioTrouble } from '../../shared/phone/audio.ts';
import { pageClock } from '../local-clock.ts';

const WATCH_EVERY_MS = 200;
/** iOS mutes a microphone for a moment when it starts, and a context can be slow to resume. */
const PATIENCE_MS = 1500;

/** What the watch needs to know of a device's audio. */
interface Watched {
  context: AudioContext;
  track: MediaStreamTrack;
  /** The audio clock stands still. */
  stalled(): boolean;
}

/** Where sound comes from and goes to. Labels and ids are left as they are by a false alarm. */
async function routeOf(track: MediaStreamTrack): Promise<string> {
  const devices = await navigator.mediaDevices.enumerateDevices().catch(() => []);
  const { deviceId, sampleRate } = track.getSettings();
  const inUse = ['audioinput', 'audiooutput'].map((kind) =>
    devices.find((device) => device.kind === kind),
  );
  return JSON.stringify([deviceId, sampleRate, track.label, inUse.map((device) => device?.label)]);
}

/** Browsers fire their events with and without cause, so each is only a reason to look. */
export function watchAudio(audio: Watched, trouble: AudioTrouble, until: AbortSignal): void {
  const { context, track } = audio;
  let soundMs = pageClock.nowMs();
  const timer = setInterval(() => {
    if (audio.stalled()) context.resume().catch(() => {});
    else if (!track.muted) soundMs = pageClock.nowMs();
    if (track.readyState === 'ended') trouble.ended();
    else if (pageClock.nowMs() - soundMs > PATIENCE_MS) trouble.lost();
  }, WATCH_EVERY_MS);
  until.addEventListener('abort', () => clearInterval(timer));

  let route = routeOf(track);
  async function compare() {
    const before = route;
    route = routeOf(track);
    if ((await route) !== (await before) && !until.aborted) trouble.changed();
  }
  navigator.mediaDevices.addEventListener('devicechange', compare, { signal: until });
}
