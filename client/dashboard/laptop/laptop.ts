import { effect, signal } from '@preact/signals';
import { attempt } from '../state/api.ts';
import { startRun, stopRun } from '../state/commands.ts';
import { room, running } from '../state/feed.ts';
import { page } from '../state/navigation.ts';
import type { OwnNodes } from './own-nodes.tsx';

const [ROWS, COLUMNS] = [3, 4];

/** Set while this page carries nodes of its own. Their code brings Tone with it, so it is loaded late. */
export const laptop = signal<OwnNodes>();

export async function hearItOnThisLaptop(): Promise<void> {
  const { openNodes } = await import('./own-nodes.tsx');
  if (laptop.value) return;
  laptop.value = openNodes(ROWS * COLUMNS);
  joinAndElect();
}

let stopWaiting = () => {};

/** Call it inside a click. The run starts once the room knows that every node is ready. */
export function joinAndElect(): void {
  const { phone } = laptop.value!;
  phone.join(room.value!.joinUrl.split('/').pop()!);
  stopWaiting();
  stopWaiting = effect(() => {
    const ready = room.value?.nodes.filter(({ status }) => status === 'ready') ?? [];
    const isReady = (name?: string) => ready.some((node) => node.name === name);
    if (
      phone.setup.value.step !== 'ready' ||
      !phone.nodes.every(({ identity }) => isReady(identity.value?.name))
    )
      return;
    queueMicrotask(() => {
      stopWaiting();
      void attempt(() =>
        startRun(() => ({ algorithm: 'auto', graph: `grid:${ROWS}x${COLUMNS}` }), 'acoustic'),
      );
    });
  });
}

export function endLaptop(): void {
  stopWaiting();
  if (running.value) void stopRun();
  laptop.value?.phone.leave();
  laptop.value = undefined;
  page.value = 'Lobby';
}
