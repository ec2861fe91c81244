import { expect, test } from 'vitest';
import { room } from '../../../shared/beeping/algorithms/room.ts';
import { assignNodes } from '../../../shared/room/runs/assign-nodes.ts';

const hall = Array.from({ length: 300 }, (_, at) => ({
  name: `phone ${at}`,
  device: { bot: false },
}));
const placesOf = (medium, graph) =>
  assignNodes(
    { medium, graph },
    { rules: { algorithm: 'room' }, algorithm: room, medium, seed: 1 },
    hall,
  ).places;

test.each(['ring', 'grid', 'disk', 'near:4'])(
  'over sound, a %s takes the first 256 of a larger hall',
  (family) => {
    expect(placesOf('acoustic', family)).toEqual(hall.slice(0, 256));
    expect(placesOf('simulated', family)).toEqual(hall);
  },
);

test('a graph that asks for more is refused', () => {
  expect(() => placesOf('acoustic', 'ring:257')).toThrow('Choose a graph of 256 or fewer');
});
