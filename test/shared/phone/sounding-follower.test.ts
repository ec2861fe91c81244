import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { answerSounding } from '../../../shared/phone/sounding/answer.ts';
import { SoundingFollower } from '../../../shared/phone/sounding-follower.ts';
import { SoundRig } from '../../support/sound-rig.ts';

/** A phone that beeps in every one of eight slots, and gets an event part of the way in. */
async function playUntil(...event: [string, unknown?]) {
  const { time, devices, sound, soonMs } = new SoundRig({ devices: 1, seed: 1, rt60S: 0 });
  const [device] = devices;
  const play = vi.spyOn(device, 'play');
  const [socket, send, silence] = [new EventEmitter(), vi.fn(), vi.fn()];
  const audio = {
    silence,
    answerSounding: (task, calledOff) =>
      answerSounding({ device, toAudio: device.toAudio, calledOff }, task),
  };
  new SoundingFollower({ link: socket, send }, { audio: () => audio, show() {} });
  const timing = { outputMs: 0, inputMs: 0, flightMs: { typical: 0, longest: 0 } };
  const part = { ...sound, timing, startMs: soonMs, slotMs: 500, measure: 'detection', seed: '' };
  socket.emit('sounding', { ...part, beeps: Array(8).fill(true) });

  // The fifth slot has been begun by then, and its beep is not yet with the device.
  await time.run(time.until(2.45));
  const playedBefore = play.mock.calls.length;
  socket.emit(...event);
  await time.run(time.until(10));
  return { playedAfter: play.mock.calls.length - playedBefore, send, silence };
}

test('left alone, a phone plays its part and answers', async () => {
  const { playedAfter, send } = await playUntil('nothing');
  expect(playedAfter).toBeGreaterThan(2);
  expect(send.mock.calls).toMatchObject([
    ['sounding', { readings: Array(8).fill({ sent: true }) }],
  ]);
});

test.each([[['sounding', null]], [['disconnect']]])('on %j it falls silent', async (event) => {
  const { playedAfter, send, silence } = await playUntil(...event);
  expect(playedAfter).toBe(0);
  expect(silence).toHaveBeenCalledOnce();
  expect(send).not.toHaveBeenCalled();
});
