import { execFileSync } from 'node:child_process';
import { press, see, startDemoRoom } from './demo-room.ts';
import { hostOf } from './room.ts';

const RUN = { algorithm: 'levels', graph: 'near:4' };
const SLOTS = 15;
const REPAIR_SLOTS = 9;

/** Each picture is shown for about as long as a slot lasts by sound, and the last one longer. */
function writeAnimation(pictures: Buffer[], path: string): void {
  const filter =
    'scale=960:-1:flags=lanczos,split[a][b];[a]palettegen=128[p];[b][p]paletteuse=dither=none';
  const flags = [
    '-y',
    '-v',
    'error',
    '-framerate',
    '1.6',
    '-f',
    'image2pipe',
    '-i',
    '-',
    '-vf',
    filter,
    '-final_delay',
    '250',
  ];
  execFileSync('ffmpeg', [...flags, path], { input: Buffer.concat(pictures) });
}

/** Makes the README's pictures, from a simulated hall of one browser and some bots. */
const demo = await startDemoRoom(59);
try {
  const [dashboard, phone] = [await demo.openDashboard(), await demo.openPhone()];
  await press(phone, 'Join');
  await phone.getByRole('heading', { name: 'Joining' }).waitFor({ state: 'hidden' });
  await see(dashboard, '60 here');
  const name = await phone.locator('h1').innerText();
  let seed = 1;
  for (; ; seed++) {
    const { states, stableAtSlot } = await demo.room.run({ ...RUN, seed, slots: SLOTS });
    if (states[name] === 'mis' && stableAtSlot !== null) break;
  }

  const run = await hostOf(demo.room).start({ ...RUN, medium: 'simulated', seed, slotMs: 600 });
  await run.act('pause');
  const pictures = [];
  await dashboard.keyboard.press('p');
  for (let slot = 0; slot < SLOTS + REPAIR_SLOTS; slot++) {
    if (slot === SLOTS) {
      await phone.screenshot({ path: 'docs/images/phone.png' });
      await Promise.all([dashboard.waitForResponse(/actions$/), dashboard.keyboard.press('c')]);
    }
    await run.act('step');
    await see(dashboard, new RegExp(`slot ${slot}$`));
    pictures.push(await dashboard.screenshot());
  }
  writeAnimation(pictures, 'docs/images/hall.gif');
} finally {
  await demo.close();
}
