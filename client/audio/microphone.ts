import { AudioFault } from '../../shared/phone/audio-fault.ts';
import type { Fault } from '../../shared/protocol/faults.ts';

/** Made for speech, all three treat a steady tone as something to remove. */
const VOICE_PROCESSING = ['echoCancellation', 'noiseSuppression', 'autoGainControl'] as const;

const FAULT_OF_ERROR: Record<string, Fault> = {
  NotAllowedError: 'microphone-denied',
  SecurityError: 'microphone-denied',
  NotFoundError: 'no-microphone',
  NotReadableError: 'microphone-busy',
  OverconstrainedError: 'no-microphone',
  NotSupportedError: 'unsupported',
  AbortError: 'microphone-busy',
};

export function requireAudioSupport(): void {
  if (!isSecureContext) throw new AudioFault('insecure');
  if (!navigator.mediaDevices || typeof AudioWorkletNode === 'undefined') {
    throw new AudioFault('unsupported');
  }
}

export interface Microphone {
  stream: MediaStream;
  voiceProcessing: boolean;
  cancelsEcho: boolean;
}

export async function openMicrophone(): Promise<Microphone> {
  // Lets an iPhone sound with its mute switch on, without forbidding capture as 'playback' does.
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = 'play-and-record';

  const audio = Object.fromEntries(VOICE_PROCESSING.map((name) => [name, false]));
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error: Error) => {
    throw new AudioFault(FAULT_OF_ERROR[error.name] ?? 'audio-failed');
  });
  const settings = stream.getAudioTracks()[0]!.getSettings();
  return {
    stream,
    voiceProcessing: VOICE_PROCESSING.some((name) => settings[name]),
    cancelsEcho: Boolean(settings.echoCancellation),
  };
}
