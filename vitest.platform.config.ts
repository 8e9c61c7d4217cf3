import { defineConfig } from 'vitest/config';

// Some of these tests download packages and set up Wine, so their limits are longer.
export default defineConfig({
  test: { include: ['test/platform/*.test.ts'], testTimeout: 600_000, hookTimeout: 600_000, maxWorkers: 2 },
});
