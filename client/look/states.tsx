import type { NodeState } from '../../shared/beeping/model/state.ts';

/** Each state has a word and a shape, so that colour is never alone. Paths fill -10 to 10. */
export const STATE_LOOKS: Record<NodeState, { label: string; path: string }> = {
  mis: {
    label: 'Member',
    path: 'M0-10 3.5-4.3 10-2.7 5.7 2.4 6.2 9 0 6.5-6.2 9-5.7 2.4-10-2.7-3.5-4.3Z',
  },
  competing: { label: 'Competing', path: 'M0-10 10 0 0 10-10 0Z' },
  inactive: { label: 'Quiet', path: 'M-8 0a8 8 0 1 0 16 0 8 8 0 1 0-16 0' },
  asleep: { label: 'Asleep', path: 'M-2-9A9 9 0 1 0 9 2 8 8 0 0 1-2-9Z' },
  away: { label: 'Away', path: 'M-8-5-5-8 0-3 5-8 8-5 3 0 8 5 5 8 0 3-5 8-8 5-3 0Z' },
};

/** Whatever blinks waits this long between changes: under three flashes a second (WCAG 2.3.1). */
export const CALM_MS = 350;

export function StateShape({ state, color }: { state: NodeState; color?: string }) {
  return (
    <svg class="shape" viewBox="-10 -10 20 20" aria-hidden="true">
      <path d={STATE_LOOKS[state].path} style={{ color }} />
    </svg>
  );
}
