import { expect, test } from 'vitest';
import { openHall, row } from '../../support/quick-hall.ts';

const CAMPUS = '';
const READY = {
  status: 'ready',
  selfTest: { ok: true, roundTripMs: 100, schedulingMs: 20, levelDb: -30, noiseDb: -80 },
};

/** Three phones are in it from the start, and three more wait outside. All have the campus's address. */
async function openPublicRoom() {
  const events = [3, 4, 5].map((device) => ({ device, atS: 1e6, does: 'join' }));
  const hall = await openHall({ devices: row(6), events });
  const { entrance, lobby } = hall.room;
  let pages = 0;
  async function flood(
    count,
    { address = CAMPUS, nodes = 1, perS = 300, condition = undefined } = {},
  ) {
    for (let sent = 0; sent < count; sent++) {
      const session = await entrance.admit(
        { code: '', page: `${pages++}`, nodes },
        () => {},
        address,
      );
      const inbox = entrance.connect(session, { transport: 'websocket', send() {}, close() {} });
      if (condition) inbox.receive('status', { condition, epoch: 'one', browser: '' });
      // It stays in touch.
      session.device.heardFromMs = Infinity;
      await hall.pass(nodes / perS);
    }
  }
  const phones = () => lobby.nodes.filter(({ name }) => /^\d$/.test(name)).map(({ name }) => name);
  return { ...hall, lobby, flood, phones };
}

test.each([
  ['one node a page', 997, {}],
  ['32 nodes a page', 31, { nodes: 32 }],
  ['slowly', 997, { perS: 40 }],
  ['from elsewhere, with a claim of sound', 997, { address: 'home', condition: READY }],
])(
  'after one person has filled the room %s, phones get in, and one step clears it',
  async (_, count, how) => {
    const hall = await openPublicRoom();
    await hall.flood(count, how);
    await hall.flood(1000 - hall.lobby.nodes.length, { ...how, nodes: 1 });
    expect(hall.lobby.nodes).toHaveLength(1000);
    for (const device of [3, 4, 5]) hall.have(device, 'join');
    await hall.pass(8);
    await hall.flood(10, how);
    expect(hall.phones()).toEqual(['0', '1', '2', '3', '4', '5']);

    hall.room.entrance.clearCrowd();
    expect(hall.phones()).toHaveLength(6);
    expect(hall.lobby.nodes.length).toBeLessThan(20);
  },
);

test('a hall that joins behind one address is no crowd, nor are its phones when all come back at once', async () => {
  const hall = await openPublicRoom();
  await hall.flood(200, { perS: 40 });
  await hall.pass(2);
  await hall.flood(250, { condition: READY });
  expect((await hall.room.facts()).crowd).toBe(0);
});

test('a room that is full of pages that are no crowd refuses one more', async () => {
  const hall = await openPublicRoom();
  for (let at = 0; at < 997; at++) await hall.flood(1, { address: `${at}` });
  await expect(hall.flood(1)).rejects.toThrow('The room is full');
});
