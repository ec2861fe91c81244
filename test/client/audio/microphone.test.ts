import { afterEach, expect, test, vi } from 'vitest';
import { openMicrophone, requireAudioSupport } from '../../../client/audio/microphone.ts';

afterEach(() => vi.unstubAllGlobals());

test('an insecure page and an old browser are told apart', () => {
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('isSecureContext', false);
  expect(requireAudioSupport).toThrow('insecure');
  vi.stubGlobal('isSecureContext', true);
  expect(requireAudioSupport).toThrow('unsupported');
});

test.each([
  ['NotAllowedError', 'microphone-denied'],
  ['NotFoundError', 'no-microphone'],
  ['NotReadableError', 'microphone-busy'],
  ['InvalidStateError', 'audio-failed'],
])('%s means %s', async (name, fault) => {
  vi.stubGlobal('navigator', { mediaDevices: { getUserMedia: () => Promise.reject({ name }) } });
  await expect(openMicrophone()).rejects.toMatchObject({ fault });
});

test("an iPhone's session is set, voice processing is asked off, and a refusal is noticed", async () => {
  const track = { getSettings: () => ({ autoGainControl: true }) };
  const getUserMedia = vi.fn(async () => ({ getAudioTracks: () => [track] }));
  vi.stubGlobal('navigator', { audioSession: {}, mediaDevices: { getUserMedia } });
  expect((await openMicrophone()).voiceProcessing).toBe(true);
  expect(navigator.audioSession.type).toBe('play-and-record');
  expect(getUserMedia).toHaveBeenCalledWith({
    audio: { echoCancellation: false, noiseSuppression: false, autoGainControl: false },
  });
});
