import { press, see, startDemoRoom } from './demo-room.ts';

const RUN = { algorithm: 'levels', graph: 'near:4' };

/** Makes the README's pictures, from a simulated hall of one browser and some bots. */
const demo = await startDemoRoom(59);
try {
  const [dashboard, phone] = [await demo.openDashboard(), await demo.openPhone()];
  await press(phone, 'Join');
  await phone.getByRole('heading', { name: 'Joining' }).waitFor({ state: 'hidden' });
  await see(dashboard, '60 here');
  const name = await phone.locator('h1').innerText();
  // Late in a run that the phone wins, the raster is full.
  for (let seed = 1; ; seed++) {
    const { states } = await demo.room.run({ ...RUN, seed, slots: 50 });
    if (states[name] !== 'mis') continue;
    void demo.room.run({ ...RUN, seed, slots: 1000, slotMs: 100 });
    break;
  }
  await see(dashboard, '100 ms a slot');
  await see(dashboard, /^Slot [67]\d$/);
  await dashboard.screenshot({ path: 'docs/images/dashboard.png' });
  await phone.screenshot({ path: 'docs/images/phone.png' });
} finally {
  await demo.close();
}
