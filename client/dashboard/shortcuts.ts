import { attempt } from './state/api.ts';
import { act, crashMember, scalePace, togglePause } from './state/commands.ts';
import { togglePresenting, toggleSheet } from './state/navigation.ts';
import { SCENARIOS } from './state/scenarios.ts';

export const SHORTCUTS: Record<string, [label: string, run: () => void]> = {
  p: ['Presenter view', togglePresenting],
  q: ['QR code', () => toggleSheet('join')],
  e: ['This explainer', () => toggleSheet('explainer')],
  k: ['Pause or resume', togglePause],
  '.': ['Step one slot', () => act({ action: 'step' })],
  '-': ['Slower', () => scalePace(2)],
  '+': ['Faster', () => scalePace(1 / 2)],
  c: ['Crash one now', crashMember],
  ...Object.fromEntries(
    Object.entries(SCENARIOS).map(([label, play], index) => [
      (index + 1) % 10,
      [label, () => attempt(play)],
    ]),
  ),
};

export function onShortcut({ key, target, ctrlKey, metaKey, altKey, repeat }: KeyboardEvent): void {
  const typing = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
  if (!(typing || ctrlKey || metaKey || altKey || repeat)) SHORTCUTS[key.toLowerCase()]?.[1]();
}
