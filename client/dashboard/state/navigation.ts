import { signal } from '@preact/signals';

export const PAGES = ['Lobby', 'Run', 'Devices', 'Sensing', 'Past runs'] as const;

export const page = signal<(typeof PAGES)[number]>('Lobby');
export const sheet = signal<'join' | 'explainer'>();
/** Hides the controls and enlarges the rest, for a projector. */
export const presenting = signal(false);

export function toggleSheet(name: typeof sheet.value): void {
  sheet.value = sheet.value === name ? undefined : name;
}

export function togglePresenting(): void {
  presenting.value = !presenting.value;
}
