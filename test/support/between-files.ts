import { afterAll, vi } from 'vitest';

// The test files of one process share the product and its libraries, which take seconds to load. They share nothing else.
vi.resetModules();
afterAll(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
