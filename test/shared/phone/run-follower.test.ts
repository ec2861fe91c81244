import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pageClock } from '../../../client/local-clock.ts';
import { AlgorithmFetcher } from '../../../client/node/algorithm-fetcher.ts';
import { cut, extend } from '../../../shared/clock/timetable.ts';
import { RunFollower } from '../../../shared/phone/run-follower.ts';
import { plansFor } from '../../support/plans.ts';

const TUNINGS = [{ fromSlot: 0, settings: {} }];

function follow({ socket, send, exchange, nowMs }) {
  const connection = {
    link: socket,
    clock: pageClock,
    send,
    get serverNowMs() {
      return nowMs();
    },
  };
  const audio = { openMedium: () => ({ exchange, listenTo() {} }), silence() {} };
  new RunFollower(
    connection,
    { audio: () => audio, silence: () => audio.silence(), show() {} },
    new AlgorithmFetcher(new URL('http://localhost')),
  );
}

test('with its Wi-Fi down a node plays on by sound, and delivers the reports on its return', async () => {
  const socket = new EventEmitter();
  const [played, delivered] = [[], []];
  let online = true;
  const send = (_, { reports }) => online && delivered.push(...reports.map(({ slot }) => slot));
  async function exchange(slot: number) {
    if (played.push(slot) > 5) online = false;
    return { heard: false, sent: true };
  }
  follow({ socket, send, exchange, nowMs: () => 1e9 });
  const [plan] = plansFor({ algorithm: 'room' }, ['Ada']);
  const acoustic = { tunings: TUNINGS, timetable: extend([], 0, 100, 450) };
  const brief = () =>
    socket.emit('run', {
      algorithm: plan.algorithm,
      id: 'run',
      part: { life: 0, plan, unreportedSlot: delivered.length, acoustic },
    });

  brief();
  await setImmediate();
  expect([played.length, delivered.length]).toEqual([450, 5]);
  online = true;
  brief();
  expect(delivered).toEqual(played);
});

test('a late joiner waits for its slot, and follows a pause that comes meanwhile', async () => {
  vi.useFakeTimers({ now: 0 });
  onTestFinished(() => vi.useRealTimers());
  const socket = new EventEmitter();
  const exchange = vi.fn(() => new Promise(() => {}));
  follow({ socket, send() {}, exchange, nowMs: Date.now });
  const [plan] = plansFor({ algorithm: 'room', join: 'Ada@40' }, ['Ada']);
  const brief = (timetable) =>
    socket.emit('run', {
      algorithm: plan.algorithm,
      id: 'run',
      part: { life: 0, plan, acoustic: { tunings: TUNINGS, timetable } },
    });

  const running = extend([], 0, 100, 450);
  brief(running);
  await vi.advanceTimersByTimeAsync(1000);
  brief(extend(cut(running, 1950), 20_000, 100, 450));
  await vi.advanceTimersByTimeAsync(20_000);
  expect(exchange).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(500);
  expect(exchange.mock.calls).toEqual([[40, 22_000, false]]);
});

test('a node that played on through a pause goes back, and plays those slots again in their time', async () => {
  const socket = new EventEmitter();
  const [delivered, played] = [[], []];
  let nowMs = 1000;
  const send = (_, { reports }) => delivered.push(...reports);
  const exchange = async (slot, startMs) => {
    played.push([slot, startMs]);
    // In the pause nobody beeps, so a node that ran ahead has elected itself.
    return { heard: slot < 4 || startMs >= 9000, sent: true };
  };
  follow({ socket, send, exchange, nowMs: () => nowMs });
  const [plan] = plansFor({ algorithm: 'levels' }, ['Ada']);
  async function brief(timetable, unreportedSlot) {
    socket.emit('run', {
      algorithm: plan.algorithm,
      id: 'run',
      part: { life: 0, plan, unreportedSlot, acoustic: { tunings: TUNINGS, timetable } },
    });
    await setImmediate();
  }

  const running = extend([], 0, 50, 30);
  await brief(running, 0);
  expect(delivered.at(-1)).toMatchObject({ slot: 29, state: 'mis' });
  delivered.length = played.length = 0;
  nowMs = 20_000;
  await brief(extend(cut(running, 175), 9000, 50, 30), 2);
  expect(played[0]).toEqual([4, 9000]);
  expect(delivered.map(({ slot }) => slot)).toEqual([...Array(30).keys()].slice(2));
  expect(delivered.filter(({ state }) => state === 'mis')).toEqual([]);
});
