import { expect, onTestFinished, test, vi } from 'vitest';
import { sparingLogger } from '../../src/execution/queue/sparing-logger.js';

test('a warning that differs only by job or script is logged once, then once a minute with a count', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const logged = [];
  const logger = sparingLogger({ info() {}, warn: (message) => logged.push(message) });
  for (const [job, script] of [
    [9, 'a3f0c1'],
    [10, '77be2d'],
    [11, 'ffe9ab'],
  ]) {
    logger.warn(`Job ${job} failed in script ${script}`);
  }
  logger.warn('Something else');
  expect(logged.splice(0)).toEqual(['Job 9 failed in script a3f0c1', 'Something else']);

  vi.advanceTimersByTime(60_000);
  logger.warn('Job 12 failed in script a3f0c1');
  expect(logged.splice(0)).toEqual(['Job 11 failed in script ffe9ab (2 more times in the last minute)']);

  vi.advanceTimersByTime(180_000);
  logger.warn('Something else');
  expect(logged).toEqual(['Job 12 failed in script a3f0c1 (1 more time in the last minute)', 'Something else']);
});
