import { z } from 'zod';

export const faultSchema = z.enum([
  'insecure',
  'unsupported',
  'microphone-denied',
  'no-microphone',
  'microphone-busy',
  'microphone-unanswered',
  'audio-failed',
  'no-connection',
  'silent-speaker',
  'headphones',
  'echo-cancelled',
  'dead-microphone',
  'narrow-band',
  'too-noisy',
  'too-slow',
]);

/** Why a device cannot take part by sound. */
export type Fault = z.infer<typeof faultSchema>;

/** `what` happened, for the phone and the dashboard; `remedy` is for whoever holds the phone. */
export const FAULTS: Record<Fault, { what: string; remedy: string }> = {
  insecure: {
    what: 'The page is not on HTTPS, so it gets no microphone.',
    remedy: 'Ask the host for the https:// link.',
  },
  unsupported: {
    what: 'This browser cannot process live audio.',
    remedy: 'Open the link in a recent Chrome, Firefox or Safari.',
  },
  'microphone-denied': {
    what: 'The microphone was denied.',
    remedy:
      'Allow it in the settings for this site, then try again. Inside another app, open the link in Safari or Chrome.',
  },
  'no-microphone': {
    what: 'No microphone was found.',
    remedy: 'Connect one, then try again.',
  },
  'microphone-busy': {
    what: 'Another app holds the microphone.',
    remedy: 'End the call or recording, then try again.',
  },
  'microphone-unanswered': {
    what: 'The question about the microphone got no answer.',
    remedy:
      'Try again, and choose Allow. If no question appears, open the link in Safari or Chrome.',
  },
  'audio-failed': {
    what: 'The sound did not start.',
    remedy: 'Close other apps that use sound, then try again.',
  },
  'no-connection': {
    what: "The host's clock cannot be reached.",
    remedy: "Check that you are on the host's Wi-Fi, then try again.",
  },
  'silent-speaker': {
    what: 'The speaker is muted or too quiet, or the microphone filters it out.',
    remedy:
      'Turn the volume up now, while this page listens, and unplug any headphones. If you did hear a hiss, unmute the microphone, and switch off voice isolation or use another browser. Then try again.',
  },
  headphones: {
    what: 'The sound goes to headphones, where the microphone cannot hear it.',
    remedy: 'Unplug or disconnect them, so that the speaker plays. Then try again.',
  },
  'echo-cancelled': {
    what: 'This browser will not turn echo cancelling off, so the nodes of this page could not hear each other.',
    remedy:
      'Use Chrome or Firefox, with any voice isolation or audio enhancement of the system off.',
  },
  'dead-microphone': {
    what: 'The microphone delivers nothing.',
    remedy: 'Check that it is not muted, then try again.',
  },
  'narrow-band': {
    what: 'This device cannot play or hear the pitch of the beeps.',
    remedy: 'Disconnect any Bluetooth device, then try again.',
  },
  'too-noisy': {
    what: 'Noise drowns the test sound.',
    remedy: 'Turn the volume up, then try again.',
  },
  'too-slow': {
    what: 'The sound takes too long to pass through this device.',
    remedy: 'Disconnect any Bluetooth device and close other apps, then try again.',
  },
};
