import { defineConfig } from 'vitest/config';
import usual from './vitest.config.js';

// Some of these tests download packages and set up Wine, so their limits are longer.
export default defineConfig({
  ...usual,
  test: {
    ...usual.test,
    include: ['test/platform/*.test.ts'],
    exclude: [],
    isolate: true,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
