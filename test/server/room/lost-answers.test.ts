import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { processClock } from '../../../server/runtime/clock.ts';
import { Calibrator } from '../../../shared/room/calibration/calibrator.ts';
import { callRoll } from '../../../shared/room/calibration/roll-call.ts';
import { Lobby } from '../../../shared/room/nodes/lobby.ts';

vi.mock('../../../shared/room/calibration/roll-call.ts');

/** Three ready nodes. Each string is a roll call, with a dash for an answer that is lost. */
function calibratorWith(...calls: string[]) {
  const lobby = new Lobby({ clock: processClock, algorithms: { own: [] } });
  onTestFinished(() => lobby.close());
  const faults = [];
  const selfTest = { ok: true, roundTripMs: 100, schedulingMs: 20 };
  for (const name of 'abc') {
    const node = lobby.admit(name);
    const send = (event, fault) => event === 'fault' && faults.push(`${name} ${fault}`);
    lobby.connect(node, { send });
    lobby.update(node, { condition: { status: 'ready', selfTest }, epoch: '1' });
  }
  const report = { arrivals: Array(3).fill({ delayMs: 100, gainDb: -30 }), floorDb: -90 };
  vi.mocked(callRoll).mockImplementation(async () =>
    [...calls.shift()].map((mark) => (mark === '-' ? undefined : report)),
  );
  return { lobby, calibrator: new Calibrator(lobby), faults };
}

test('a lost answer leaves its node for the next roll call, and only two in a row are a fault', async () => {
  const { calibrator, faults } = calibratorWith('-bc', 'abc', '-bc', '-bc');
  const findings = [];
  for (let calls = 0; calls < 4; calls++) {
    await calibrator.call();
    findings.push([calibrator.state, ...faults].join());
  }
  expect(findings).toEqual(['due', 'done', 'due', 'due,a too-slow']);
});

test('a roll call that loses most of its answers is held again, once those nodes are back', async () => {
  const { lobby, calibrator, faults } = calibratorWith('--c', 'abc');
  const called = calibrator.call();
  const lost = lobby.nodes.slice(0, 2);
  for (const node of lost) node.quiet = true;
  await setImmediate();
  for (const node of lost) lobby.heardFrom(node);
  await called;
  expect([calibrator.state, faults]).toEqual(['done', []]);
});
