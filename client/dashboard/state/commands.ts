import { computed, signal } from '@preact/signals';
import { type Input, inputsOf } from '../../../shared/beeping/model/inputs.ts';
import type { HostAction, Medium } from '../../../shared/beeping/records/run-settings.ts';
import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';
import { waitUntil } from '../../../shared/clock/clock.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { RunOrder } from '../../../shared/room/runs/scenarios.ts';
import { pageClock } from '../../local-clock.ts';
import { attempt, command, download, request, requestJson } from './api.ts';
import { algorithms, live, phase, room, running } from './feed.ts';
import { clearMessages, notice, remark } from './messages.ts';
import { page, sheet } from './navigation.ts';
import { worthCrashing } from './victim.ts';

export const DEMO_BOTS = 16;
/** Slow enough for an audience to follow. */
export const SIMULATED_SLOT_MS = 200;
const SELF_TESTS_WITHIN_MS = 30_000;
const WAITING = 'Waiting for the phones to test their sound…';

export const readyCount = computed(
  () => room.value?.nodes.filter(({ status }) => status === 'ready').length ?? 0,
);
export const chosenMedium = signal<Medium>();
/** Sound, as soon as a phone is ready for it or on its way there, unless the host has chosen. */
export const medium = computed(() => {
  const { rehearsal, nodes = [] } = room.value ?? {};
  const has = (wanted: string) => nodes.some(({ status }) => status === wanted);
  const hasSound = rehearsal || has('ready') || (has('testing') && !has('bot'));
  return chosenMedium.value ?? (hasSound ? 'acoustic' : 'simulated');
});

/** How many would take part in a run that started now. */
export const playerCount = computed(() =>
  medium.value === 'acoustic' ? readyCount.value : room.value?.nodes.length || DEMO_BOTS,
);

type Order = Omit<RunOrder, 'medium'>;

/** What this page last started. */
let lastStart: { id: string; settings: Order; on: Medium } | undefined;
let isStarting = false;
let waitsBegun = 0;

/** The order is asked for once the phones are ready, since it may depend on how many are. An empty room is filled with bots first. */
export async function startRun(orderOf: () => Order, on = medium.value): Promise<void> {
  const simulated = on === 'simulated';
  if (!simulated && !(await awaitSelfTests())) return;
  // A second click starts no second run.
  if (isStarting) return;
  isStarting = true;
  try {
    const settings = orderOf();
    if (simulated && room.value?.nodes.every(({ status }) => status === 'away')) {
      await request('PUT', '/room/bots', { count: DEMO_BOTS });
    }
    const slotMs = settings.slotMs ?? (simulated ? SIMULATED_SLOT_MS : undefined);
    const { id } = await requestJson<RunPhase>('POST', '/runs', {
      ...settings,
      medium: on,
      slotMs,
    });
    lastStart = { id, settings, on };
    sheet.value = undefined;
    page.value = 'Run';
  } finally {
    isStarting = false;
  }
}

/**
 * In a real hall somebody is always joining, so it waits only while most of the phones are.
 * False if Escape or another command has called the wait off.
 */
async function awaitSelfTests(): Promise<boolean> {
  const areReady = () => {
    const { nodes, rehearsal } = room.value!;
    const testing = nodes.filter(({ status }) => status === 'testing').length;
    return rehearsal ? nodes.length > 0 && testing === 0 : testing <= readyCount.value;
  };
  const wait = ++waitsBegun;
  if (areReady()) return true;
  notice.value = WAITING;
  const isCalledOff = () => wait !== waitsBegun || notice.value !== WAITING;
  await waitUntil(pageClock, () => areReady() || isCalledOff(), SELF_TESTS_WITHIN_MS);
  if (isCalledOff()) return false;
  clearMessages();
  return true;
}

export function act(action: HostAction): void {
  if (running.value) void command('POST', `/runs/${phase.value?.id}/actions`, action);
  else remark('No run is on.');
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
  void attempt(() =>
    startRun(() => ({ ...settings, seed: timeline.header.seed, input: inputs }), on),
  );
}

export const togglePause = () => act({ action: phase.value?.paused ? 'resume' : 'pause' });
export const stopRun = () => command('POST', `/runs/${phase.value?.id}/stop`);
export const saveDeviceReport = () => download('/room/device-report', 'device-report.json');
export const removeNode = (name: string) =>
  command('DELETE', `/room/nodes/${encodeURIComponent(name)}`);

export function scalePace(factor: number): void {
  const nowMs = phase.value?.slotMs ?? 0;
  const slotMs = clamp(Math.round(nowMs * factor), 1, LIMITS.slotMs);
  if (slotMs !== nowMs) act({ action: 'pace', slotMs });
  else remark(`Already as ${factor < 1 ? 'fast' : 'slow'} as it can be.`);
}

export function crashOne(): void {
  const playhead = live.value;
  const slot = playhead?.slot.peek();
  const node = slot && worthCrashing(slot, playhead!.timeline.definition.problem.name);
  const { definition, header } = playhead?.timeline ?? {};
  if (running.value && definition?.halts && !header?.rules.experiment) {
    remark('This algorithm decides for good, so it could not repair a crash.');
  } else if (node === undefined && running.value) remark('No node is a member yet.');
  else act({ action: 'crash', node: node ?? '' });
}
