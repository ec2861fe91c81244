import { startSimulatedRoom } from 'beeproom';

const room = await startSimulatedRoom({ bots: 6 });
try {
  for (const url of [room.joinUrl, room.dashboardUrl]) {
    const script = /src="(.*?\.js)"/.exec(await (await fetch(url)).text())?.[1];
    if (!script || !(await fetch(new URL(script, url))).ok) throw new Error(`${url} has no script`);
  }
  const { valid, states } = await room.run({
    algorithm: 'room',
    graph: 'ring',
    seed: 1,
    slots: 60,
  });
  if (!valid) throw new Error(`No MIS: ${JSON.stringify(states)}`);
  console.log('The installed package serves both pages and elects an MIS.');
} finally {
  await room.close();
}
