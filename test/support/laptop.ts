import { openAcousticRoom } from './acoustic-room.ts';

/** One browser with one speaker and one microphone, on virtual air, that shows the dashboard. */
export async function openLaptop({ engine = 'chromium', prepare = undefined } = {}) {
  const room = await openAcousticRoom(1, []);
  const viewport = { width: 1280, height: 720 };
  const page = await room.open(0, { engine, prepare, url: room.dashboardUrl, viewport });
  const latestRun = async () => {
    const [run] = (await room.call('GET', '/runs')).runs;
    return run && room.call('GET', `/runs/${run.id}`);
  };
  return { ...room, page, latestRun };
}
