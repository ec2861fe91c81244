import { signal } from '@preact/signals';
import { store, stored } from '../../storage.ts';

export const PAGES = ['Lobby', 'Run', 'Devices', 'Sensing', 'Past runs'] as const;

export const page = signal<(typeof PAGES)[number]>('Lobby');
export const sheet = signal<'join' | 'explainer' | 'comparison'>();
const STORED_VIEW = 'beeproom.presenting';
/** The view for a projector. It outlasts a reload. */
export const presenting = signal(stored(STORED_VIEW) !== undefined);

export function toggleSheet(name: typeof sheet.value): void {
  sheet.value = sheet.value === name ? undefined : name;
}

export function togglePresenting(): void {
  presenting.value = !presenting.value;
  store(STORED_VIEW, presenting.value ? 'yes' : undefined);
}
