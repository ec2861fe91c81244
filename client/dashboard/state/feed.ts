import { computed, signal } from '@preact/signals';
import { io, type Socket } from 'socket.io-client';
import { auto } from '../../../shared/beeping/algorithms/auto.ts';
import { algorithms as builtIn } from '../../../shared/beeping/algorithms/registry.ts';
import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import type { RecordOf, RunRecord } from '../../../shared/beeping/records/recording.ts';
import type { RunPhase } from '../../../shared/beeping/records/run-view.ts';
import { lastOf } from '../../../shared/lists.ts';
import type { HostEvents } from '../../../shared/protocol/host-events.ts';
import type { AlgorithmListing, RoomView } from '../../../shared/protocol/room-view.ts';
import { reloadIfOutdated } from '../../build.ts';
import { hidesTypedNames } from '../../look/names.ts';
import { siteRoot } from '../../site.ts';
import { hostKey, roomCode } from './api.ts';
import { failure } from './messages.ts';
import { page } from './navigation.ts';
import { fetchRun, withHostsCode } from './past-run.ts';
import { Playhead } from './playhead.ts';
import { Timeline } from './timeline.ts';

const LIVE_SLOTS = 600;

export const connection = signal<'connecting' | 'online' | 'offline' | 'refused'>('connecting');
export const room = signal<RoomView>();
/** The host's own come first. */
export const algorithms = computed<(AlgorithmListing & Partial<Algorithm>)[]>(() => [
  ...(room.value?.algorithms ?? []),
  auto,
  ...builtIn,
]);
export const phase = signal<RunPhase>();
export const running = computed(() => phase.value?.status === 'running');
const latest = signal<Playhead>();
/** Empty while a run is being prepared. */
export const live = computed(() =>
  latest.value?.timeline.header.id === phase.value?.id ? latest.value : undefined,
);

export function connect(): void {
  const socket: Socket<HostEvents> = io('/host', {
    path: `${siteRoot.pathname}socket.io`,
    auth: { hostKey, room: roomCode },
  });
  socket.on('connect', () => {
    connection.value = 'online';
  });
  const lost = () => {
    connection.value = socket.active ? 'offline' : 'refused';
  };
  socket.on('disconnect', lost).on('connect_error', lost);
  socket.on('build', (build) => {
    reloadIfOutdated(build);
    // A snapshot follows, and a restarted server has no run to put in it.
    phase.value = undefined;
  });
  socket.on('room', (view) => {
    hidesTypedNames.value = view.hideNames;
    room.value = view;
  });
  let followedId: string | undefined;
  socket.on('run', (next) => {
    const underWay = next.status === 'preparing' || next.status === 'running';
    if (underWay && next.id !== followedId && page.value === 'Lobby') page.value = 'Run';
    if (next.id !== followedId) failure.value = undefined;
    followedId = next.id;
    phase.value = next;
  });
  socket.on('records', follow);
  socket.on('events', (events) => {
    if (latest.value) latest.value.told.value = events;
  });
}

let frame = 0;

function livePlayhead(header: RecordOf<'header'>): Playhead {
  const playhead = withHostsCode(new Playhead(new Timeline(header, LIVE_SLOTS)));
  playhead.fetchWhole = async () => (await fetchRun(header.id)).timeline;
  return playhead;
}

function follow(records: RunRecord[]): void {
  for (const record of records) {
    if (record.type === 'header') latest.value = livePlayhead(record);
    else latest.value?.timeline.add(record);
  }
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(() => {
    latest.value?.moveTo(lastOf(latest.value.timeline.slots));
  });
}
