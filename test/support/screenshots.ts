import { press, see, startDemoRoom } from './demo-room.ts';

/** Makes the README's pictures, from a simulated run of one browser and some bots. */
const demo = await startDemoRoom();
try {
  const [dashboard, phone] = [await demo.openDashboard(), await demo.openPhone()];
  await press(phone, 'Join');
  await see(dashboard, '1 here');
  // Late in a run that its first node wins, the raster is full and the phone is a member.
  for (let seed = 1; ; seed++) {
    const { states } = await demo.room.run({
      algorithm: 'room',
      graph: 'grid:3x5',
      seed,
      slots: 100,
    });
    if (Object.values(states)[0] !== 'mis') continue;
    void demo.room.run({ algorithm: 'room', graph: 'grid:3x5', seed, slots: 1000, slotMs: 100 });
    break;
  }
  await see(dashboard, '100 ms a slot');
  await see(dashboard, /^Slot 1[01]\d$/);
  await dashboard.screenshot({ path: 'docs/images/dashboard.png' });
  await phone.screenshot({ path: 'docs/images/phone.png' });
} finally {
  await demo.close();
}
