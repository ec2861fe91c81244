import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['test/browser/**'],
          testTimeout: 60_000,
        },
      },
      {
        // Real-time audio needs the cores to itself: one file at a time, after the rest.
        test: {
          name: 'browser',
          include: ['test/browser/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 400_000,
          hookTimeout: 60_000,
          expect: { poll: { timeout: 180_000, interval: 100 } },
        },
      },
    ],
  },
});
