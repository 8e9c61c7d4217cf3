import { expect, test } from 'vitest';
import { parsePeriod } from '../../src/calendar/period.js';
import { trendBefore } from '../../src/record/trend.js';

const run = (run_id, period, more = {}) => ({
  run_id,
  period,
  period_kind: 'monthly',
  finished: true,
  counts: {},
  ...more,
});
/** The runs are given newest first. */
const trend = (runs, period) => trendBefore(runs, parsePeriod(period)).map(({ period, run }) => [period, run?.run_id]);

test('each month has its run of record, or none', () => {
  const runs = [
    run('later', '2026-01'),
    run('own period', '2025-12'),
    run('trial', '2025-11'),
    run('approved', '2025-11', { approved: true }),
    run('void', '2025-10', { voided: true }),
    run('unfinished', '2025-10', { finished: false, counts: undefined }),
    run('latest', '2025-10'),
    run('earlier', '2025-10'),
    run('only void', '2025-09', { voided: true }),
    run('trial beside a damaged one', '2025-08'),
    run('damaged', '2025-08', { approved: true, counts: undefined }),
    run('in the log alone', '2025-07', { approved: true, missing: true }),
    run('month', '2025-06'),
    run('approved quarter', '2025-06', { period_kind: 'quarterly', approved: true }),
    run('year', '2024-12', { period_kind: 'annual' }),
    run('december', '2024-12'),
    run('too old', '2024-11'),
  ];
  expect(trend(runs, '2025-12')).toEqual([
    ['2024-12', 'december'],
    ...[1, 2, 3, 4, 5].map((month) => [`2025-0${month}`, undefined]),
    ['2025-06', 'approved quarter'],
    ['2025-07', 'in the log alone'],
    ['2025-08', undefined],
    ['2025-09', undefined],
    ['2025-10', 'latest'],
    ['2025-11', 'approved'],
  ]);
});

test('a company that closes only quarters has no missing months between them', () => {
  const quarter = run('quarter', '2025-06', { period_kind: 'quarterly' });
  expect(trend([quarter], '2025')).toEqual([
    ['2024-12', undefined],
    ['2025-03', undefined],
    ['2025-06', 'quarter'],
    ['2025-09', undefined],
  ]);
  expect(trend([run('month', '2025-07'), quarter], '2025-Q4')).toHaveLength(12);
});
