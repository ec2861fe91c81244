import { batch, computed, signal } from '@preact/signals';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import type { HostAction } from '../../../shared/beeping/records/run-settings.ts';
import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { lastOf } from '../../../shared/lists.ts';
import { Playhead } from '../../dashboard/state/playhead.ts';
import { Timeline } from '../../dashboard/state/timeline.ts';
import type { FromWorker, Upset } from '../worker/messages.ts';
import { current, graph, identities } from './case.ts';
import { inspectorOf, Sandbox } from './sandbox.ts';
import { playBeeps } from './sound.ts';

export const playhead = signal<Playhead>();
/** Set while a run can go on. */
const underWay = signal<{ sandbox: Sandbox; paused: boolean }>();
export const isUnderWay = computed(() => underWay.value !== undefined);
export const isPlaying = computed(() => underWay.value?.paused === false);
/** Why the code did not start, or did not go on. */
export const mistake = signal<string>();
export const notes = signal<string[]>([]);
export const slotMs = signal(400);

/** The code of the run on the screen, which the editor may have left behind. */
let ranCode = '';
/** What has been done to that run or is yet to be, by hand or by the link. */
let upsets: Upset[] = [];
/** Takes the place of the run on the screen, once it has come as far. */
let coming: { playhead?: Playhead; fromSlot: number } = { fromSlot: 0 };

/** With those that the link has yet to do. */
export function upsetsSoFar(): Upset[] {
  return playhead.value ? upsets : current.value.upsets;
}

/** The slot after the one shown, if the visitor has scrubbed back in a run of the present code. */
export const nextPlayed = computed(() => {
  const shown = playhead.value;
  const next = shown?.timeline.slots[(shown.slot.value?.slot ?? -1) + 1];
  return current.value.code === ranCode ? next : undefined;
});

/** A seed fixes a run. So to go on from an earlier slot, the run is played again up to there. */
export function start({ paused = false, fromSlot = 0, toDo = current.value.upsets } = {}): void {
  const { code, seed, miss, falseAlarm } = current.value;
  const sandbox = new Sandbox(receive);
  batch(() => {
    halt();
    mistake.value = undefined;
    underWay.value = { sandbox, paused };
  });
  const given = Object.entries(current.value.input);
  const input = Object.fromEntries(given.filter(([name]) => graph.value.names.includes(name)));
  const settings = { graph: graph.value, input, seed, miss, falseAlarm, slotMs: slotMs.value };
  ranCode = code;
  upsets = toDo.filter(({ node }) => identities.value.some(({ name }) => name === node));
  coming = { fromSlot };
  sandbox.send({ type: 'start', code, settings, upsets, paused, fromSlot });
}

/** Ends the run, and leaves it on the screen. */
export function halt(): void {
  underWay.value?.sandbox.close();
  underWay.value = undefined;
}

export function discard(): void {
  batch(() => {
    halt();
    playhead.value = undefined;
  });
}

export function play(): void {
  const next = nextPlayed.value;
  if (next) start({ fromSlot: next.slot, toDo: upsetsSoFar() });
  else if (underWay.value) steer('resume');
  else start();
}

/** What it does shows in the slots that follow, so the run goes on. Any that had followed are given up. */
export function upset(action: Upset['action'], node: string): void {
  const fromSlot = nextPlayed.value?.slot;
  if (fromSlot === undefined) {
    act({ action, node });
    steer('resume');
  } else {
    const before = upsets.filter(({ slot }) => slot < fromSlot);
    start({ fromSlot, toDo: [...before, { slot: fromSlot, action, node }] });
  }
}

export function pause(): void {
  steer('pause');
}

/** After scrubbing back, this goes through the slots that have been played. */
export function step(): void {
  if (nextPlayed.value) playhead.value!.moveTo(nextPlayed.value);
  else if (underWay.value) steer('step');
  else start({ paused: true });
}

export function setPace(ms: number): void {
  slotMs.value = ms;
  act({ action: 'pace', slotMs: ms });
}

function act(action: HostAction): void {
  underWay.value?.sandbox.send({ type: 'act', action });
}

function steer(action: 'pause' | 'step' | 'resume'): void {
  if (!underWay.value) return;
  underWay.value = { ...underWay.value, paused: action !== 'resume' };
  act({ action });
}

function receive(message: FromWorker): void {
  if (message.type === 'record') add(message.record);
  if (message.type === 'phase') noteEnd(message.phase);
  if (message.type === 'notes') notes.value = message.notes;
  if (message.type === 'error') fail(message.message);
}

function noteEnd({ status, error }: RunPhase): void {
  if (error) fail(error);
  else if (status === 'finished') halt();
}

function fail(message: string): void {
  if (playhead.value?.timeline.slots.length) halt();
  else discard();
  mistake.value = message;
}

function add(record: RunRecord): void {
  if (record.type === 'header') {
    coming.playhead = new Playhead(new Timeline(record, LIMITS.slotsInAPage));
    coming.playhead.inspect = inspectorOf(ranCode);
    if (coming.fromSlot === 0) playhead.value = coming.playhead;
    return;
  }
  if (record.type === 'action' && ['crash', 'revive'].includes(record.action.action)) {
    const done = { slot: record.slot, ...record.action } as Upset;
    const wasPlanned = upsets.some(
      ({ slot, action, node }) =>
        slot === done.slot && action === done.action && node === done.node,
    );
    if (!wasPlanned) upsets = [...upsets, done];
  }
  const shown = coming.playhead!;
  const { timeline } = shown;
  // A slot that was on its way as the visitor scrubbed back must not pull the playhead forward.
  const follows =
    isPlaying.value || shown !== playhead.value || shown.slot.value === lastOf(timeline.slots);
  timeline.add(record);
  if (record.type !== 'slot' || !follows || record.slot < coming.fromSlot - 1) return;
  shown.moveTo(lastOf(timeline.slots));
  playhead.value = shown;
  playBeeps(record);
}
