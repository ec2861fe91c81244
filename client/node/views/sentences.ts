export const SETUP_STEPS = {
  microphone: 'Opening the microphone',
  clock: 'Setting the clock',
  'self-test': 'Listening to my own test sound',
};
