import { computed, signal } from '@preact/signals';
import { type Input, inputsOf } from '../../../shared/beeping/model/inputs.ts';
import type {
  HostAction,
  Medium,
  RunRequest,
} from '../../../shared/beeping/records/run-settings.ts';
import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';
import { stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { attempt, command, download, request, requestJson } from './api.ts';
import { algorithms, live, phase, room, running } from './feed.ts';
import { page } from './navigation.ts';

export const DEMO_BOTS = 16;
/** Slow enough for an audience to follow. */
export const SIMULATED_SLOT_MS = 200;

export const readyCount = computed(
  () => room.value?.nodes.filter(({ status }) => status === 'ready').length ?? 0,
);
export const chosenMedium = signal<Medium>();
/** Sound, as soon as a phone is ready for it, unless the host has chosen. */
export const medium = computed(
  () => chosenMedium.value ?? (readyCount.value > 0 ? 'acoustic' : 'simulated'),
);

/** How many would take part in a run that started now. */
export const playerCount = computed(() =>
  medium.value === 'acoustic' ? readyCount.value : room.value?.nodes.length || DEMO_BOTS,
);

/** What this page last started. */
let lastStart: { id: string; settings: Omit<RunRequest, 'medium'>; on: Medium } | undefined;

/** An empty room is filled with bots first. */
export async function startRun(
  settings: Omit<RunRequest, 'medium'>,
  on = medium.value,
): Promise<RunPhase> {
  const simulated = on === 'simulated';
  if (simulated && room.value?.nodes.every(({ status }) => status === 'away')) {
    await request('PUT', '/room/bots', { count: DEMO_BOTS });
  }
  const slotMs = settings.slotMs ?? (simulated ? SIMULATED_SLOT_MS : undefined);
  const started = await requestJson<RunPhase>('POST', '/runs', {
    ...settings,
    medium: on,
    slotMs,
  });
  lastStart = { id: started.id, settings, on };
  page.value = 'Run';
  return started;
}

export function act(action: HostAction): void {
  if (running.value) void command('POST', `/runs/${phase.value?.id}/actions`, action);
}

/** The node starts again with its input. If the algorithm takes no latecomer, the whole run does. */
export function setInput(node: string, input: Input): void {
  const { timeline, roster } = live.value!;
  const { assumes = [] } =
    algorithms.value.find(({ name }) => name === phase.value?.algorithm) ?? {};
  const startsTogether = assumes.includes('common-start') || assumes.includes('wake-on-beep');
  if (!startsTogether || lastStart?.id !== timeline.header.id) {
    act({ action: 'input', node, input });
    return;
  }
  const given = roster.nodes.map(
    ({ name, plan }) => [name, name === node ? input : plan.input] as const,
  );
  const inputs = inputsOf(
    given.flatMap(([name, one]) => (one == null ? [] : [[name, one] as const])),
  );
  const { settings, on } = lastStart;
  void attempt(() => startRun({ ...settings, seed: timeline.header.seed, input: inputs }, on));
}

export const togglePause = () => act({ action: phase.value?.paused ? 'resume' : 'pause' });
export const stopRun = () => command('POST', `/runs/${phase.value?.id}/stop`);
export const saveDeviceReport = () => download('/room/device-report', 'device-report.json');
export const removeNode = (name: string) =>
  command('DELETE', `/room/nodes/${encodeURIComponent(name)}`);

export function scalePace(factor: number): void {
  act({ action: 'pace', slotMs: Math.max(1, Math.round((phase.value?.slotMs ?? 0) * factor)) });
}

export function crashMember(): void {
  const slot = live.value?.slot.peek();
  const member = slot?.roster.nodes.find(({ seat }) => stateAt(slot, seat) === 'mis');
  if (member) act({ action: 'crash', node: member.name });
}
