import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These replace modules, globals or timers, and so cannot share a process with others. */
const MOCKING = [
  'test/client/**/*.test.ts',
  'test/shared/phone/run-follower.test.ts',
  'test/server/**/{detect,full-disk,moving,pace,progress-bar}.test.ts',
];

/** These start processes, play sound in the room model or wait on timers. `test:quick` skips them. */
const SLOW = [
  'test/server/{cli,experiments}/{check,evidence,marking,own-algorithm,record,run,serve,signal-commands,sim,sim-room,trace}.test.ts',
  'test/server/room/runs/{hall,simulated}.test.ts',
  'test/server/{every-medium,index,http/sockets/access,http/network/tunnel}.test.ts',
  'test/server/hall/*.test.ts',
  'test/shared/{room/short-call,phone/many-nodes}.test.ts',
  'test/server/{rehearsal,scenarios}.test.ts',
  'test/demos/*.test.ts',
];

const PAGES = 'test/browser/pages/*.test.ts';

/** No test measures time. These only end one that would hang, so a busy machine must fit. */
const PATIENCE = { testTimeout: 60_000, expect: { poll: { timeout: 30_000, interval: 10 } } };
const BROWSER_PATIENCE = {
  testTimeout: 400_000,
  hookTimeout: 60_000,
  expect: { poll: { timeout: 180_000, interval: 100 } },
};

// Node would read these certificates in each of the hundreds of processes that tests start, and no test leaves loopback.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    // Many tests wait on timers or on a child process, so there is work for more than the cores.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        // Loading modules afresh for each file would take longer than most of the tests.
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**', ...MOCKING, ...SLOW],
          isolate: false,
          ...PATIENCE,
        },
      },
      { test: { name: 'slow', include: SLOW, isolate: false, ...PATIENCE } },
      { test: { name: 'mocking', include: MOCKING, ...PATIENCE } },
      {
        // These play no sound in real time, so they can share the cores.
        test: { name: 'pages', include: [PAGES], ...BROWSER_PATIENCE },
      },
      {
        // Real-time audio needs the cores to itself: one file at a time, after the rest.
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          exclude: [PAGES],
          fileParallelism: false,
          isolate: false,
          sequence: { groupOrder: 1 },
          ...BROWSER_PATIENCE,
        },
      },
    ],
  },
});
