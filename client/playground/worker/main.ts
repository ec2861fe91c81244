import type { HostAction } from '../../../shared/beeping/records/run-settings.ts';
import '../../jitless.ts';
import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import { inspect } from '../../../shared/beeping/records/inspection.ts';
import type { Cancel, ServerClock } from '../../../shared/clock/clock.ts';
import type { ServerTimeMs } from '../../../shared/clock/time.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { Room } from '../../../shared/room/room.ts';
import type { Run } from '../../../shared/room/runs/run.ts';
import { pageClock } from '../../local-clock.ts';
import { compile, compileTraced } from './compile.ts';
import type { FromWorker, ToWorker } from './messages.ts';

// The room of one run, with a bot for each node. The worker's first message brings the port to the page.

const clock: ServerClock = {
  nowMs: () => performance.now() as ServerTimeMs,
  after: (delayMs, callback) => (delayMs > 0 ? pageClock.after(delayMs, callback) : soon(callback)),
};

/** A browser stretches a timer of no length to 4 ms, which would slow a run that is catching up. */
function soon(callback: () => void): Cancel {
  const { port1, port2 } = new MessageChannel();
  const cancel = () => port1.close();
  port1.onmessage = () => {
    cancel();
    callback();
  };
  port2.postMessage(undefined);
  return cancel;
}

function roomFor(algorithm: Algorithm): Room {
  const ignore = () => () => {};
  return new Room({
    clock,
    store: {
      newEntry: () => ({ id: 'playground', startedAt: new Date().toISOString() }),
      runWriter: ignore,
      studyWriter: ignore,
    },
    algorithms: { all: [algorithm], own: [], find: () => algorithm },
    calculate: () => Promise.reject(new Error('Bots have nothing to be measured.')),
    product: 'playground',
    build: '',
    drawSeed: () => 1,
    drawToken: () => '',
  });
}

function serve(port: MessagePort): void {
  // Bound before the algorithm's code can run, so that the code cannot get at the port.
  const send: (message: FromWorker) => void = port.postMessage.bind(port);
  let run: Run | undefined;
  /** Set while the run catches up with the slot that the page shows. */
  let putOff: HostAction[] | undefined = [];

  function start({ code, settings, upsets, paused, fromSlot }: ToWorker & { type: 'start' }): void {
    const { algorithm, notes } = compile(code);
    send({ type: 'notes', notes });
    const room = roomFor(algorithm);
    room.runs.on('news', (record) => send({ type: 'record', record }));
    room.runs.on('phase', (phase) => send({ type: 'phase', phase }));
    run = room.startRun({
      ...settings,
      algorithm: algorithm.name,
      medium: 'simulated',
      ...(fromSlot > 0 && { slotMs: 0 }),
      slots: LIMITS.slotsInAPage,
      // Here it is the point to see what a crash does to an algorithm that cannot bear one.
      experiment: true,
    });
    function upsetBefore(next: number): void {
      for (const { slot, ...action } of upsets) if (slot === next && !run!.over) run!.act(action);
      if (next !== fromSlot || run!.over) return;
      run!.act({ action: 'pace', slotMs: settings.slotMs });
      if (paused) run!.act({ action: 'step' });
      for (const action of putOff ?? []) run!.act(action);
      putOff = undefined;
    }
    // Once the slot has been recorded, and before the next begins, which is where a click lands too.
    run.on('record', (record) => {
      if (record.type === 'slot') queueMicrotask(() => upsetBefore(record.slot + 1));
    });
    upsetBefore(0);
  }

  port.onmessage = ({ data }: MessageEvent<ToWorker>) => {
    try {
      if (data.type === 'start') start(data);
      else if (data.type === 'inspect')
        send({ type: 'finding', finding: inspect(compileTraced(data.code), data.past) });
      else if (data.type === 'ping') send({ type: 'pong' });
      else if (putOff) putOff.push(data.action);
      else if (run && !run.over) run.act(data.action);
    } catch (error) {
      send({ type: 'error', message: (error as Error).message });
    }
  };
}

self.onmessage = ({ ports }) => serve(ports[0]!);
