import { expect, test } from 'vitest';
import { lineUp } from '../../../server/runs/line-up.ts';

const hall = Array.from({ length: 300 }, (_, at) => ({ name: `phone ${at}` }));
const placesOf = (medium, graph) =>
  lineUp({ medium, graph }, { rules: { algorithm: 'room' }, seed: 1 }, hall).places;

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
