import { defineConfig } from 'vitest/config';

// Most tests start real processes, so the limits are there to catch a hang, not to time anything.
export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/platform/**'],
    testTimeout: 90_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
