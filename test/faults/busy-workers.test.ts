import { expect, test } from 'vitest';
import { WorkerWatch } from '../../src/execution/queue/worker-watch.js';

test.each([
  [0, [expect.stringContaining('No worker is on this run')], 61],
  [2, [], 151],
])(
  'with %d workers of its own that never check in, a run warns only if it has none, and gives up in the end',
  (own, said, last) => {
    const warnings = [];
    const logger = { info() {}, warn: (message) => warnings.push(message) };
    const watch = new WorkerWatch('redis://queue', own, { worker_wait_seconds: 60, lock_seconds: 30 }, logger);
    const failures = Array.from({ length: 200 }, () => watch.idleSecond());
    expect([warnings, failures.findIndex(Boolean) + 1]).toEqual([said, last]);
  },
);
