import { type Clock, waitUntil } from '../clock/clock.ts';
import type { Sound } from '../sound/beep/profile.ts';
import type { PassedSelfTest } from '../sound/measuring/self-test.ts';
import type { PhoneAudio } from './audio.ts';
import { AudioFault, within } from './audio-fault.ts';

/** Each is several times what the step needs on a slow phone. */
const STARTS_WITHIN_MS = 10_000;
const SYNCS_WITHIN_MS = 30_000;
const TESTS_WITHIN_MS = 20_000;

interface Progress {
  seed: string;
  nodeCount: number;
  /** The room's sound, once the server has sent it and the clock is set. */
  sound(): Sound | undefined;
  /** False once another set-up has taken this one's place. */
  wanted(): boolean;
  show(step: 'clock' | 'self-test'): void;
}

/** From open audio to a passed self-test. Throws an AudioFault, and never waits for ever. */
export async function setUp(
  clock: Clock,
  audio: PhoneAudio,
  { seed, nodeCount, sound, wanted, show }: Progress,
): Promise<PassedSelfTest | undefined> {
  if (nodeCount > 1 && audio.cancelsEcho) throw new AudioFault('echo-cancelled');
  show('clock');
  await within(clock, STARTS_WITHIN_MS, 'audio-failed', audio.settled());
  const synced = await waitUntil(clock, () => !wanted() || sound() !== undefined, SYNCS_WITHIN_MS);
  if (!synced) throw new AudioFault('no-connection');
  if (!wanted()) return undefined;

  show('self-test');
  const result = await within(
    clock,
    TESTS_WITHIN_MS,
    'audio-failed',
    audio.selfTest({ ...sound()!, seed }),
  );
  if (result.ok) return result;
  const onHeadphones = result.fault === 'silent-speaker' && (await audio.playsToHeadphones?.());
  throw new AudioFault(onHeadphones ? 'headphones' : result.fault);
}
