import { median } from '../../shared/statistics.ts';
import { openAcousticRoom } from '../support/acoustic-room.ts';
import { lacks } from '../support/programs.ts';
import { CannotRun } from './figure.ts';

const TRIES = 3;

export default async function join() {
  if (lacks('chromium', 'pulseaudio', 'pactl')) throw new CannotRun('It needs virtual air.');
  const timesS = [];
  while (timesS.length < TRIES) {
    const room = await openAcousticRoom(1, []);
    try {
      const page = await room.open(0);
      const tappedMs = performance.now();
      await room.tapJoin([page]);
      const ready = (await room.statuses())[0] === 'ready';
      timesS.push(ready ? (performance.now() - tappedMs) / 1000 : Infinity);
    } finally {
      await room.close();
    }
  }
  return [
    { what: 'from the tap to ready, on virtual air: median', value: median(timesS), unit: 's' },
    { what: `the slowest of ${TRIES}`, value: Math.max(...timesS), unit: 's', atMost: 5 },
  ];
}
