// Both the phone's page and the dashboard's own nodes say these.

export const SETUP_STEPS = {
  microphone: 'Opening the microphone',
  clock: 'Setting the clock',
  'self-test': 'Listening to my own test sound',
};

export const MUTE_EXPERIMENT =
  'The nodes know of each other only by sound. Try it: mute the speaker, and every node elects itself.';
