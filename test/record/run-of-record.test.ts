import { expect, test } from 'vitest';
import { parsePeriod } from '../../src/calendar/period.js';
import { openingWarnings } from '../../src/close/review/opening-findings.js';
import { openingRun } from '../../src/record/run-of-record.js';

/** Newest first. Each is a period and its flags, such as "2025-Q4 approved", which is also its id. */
function runsOf(...names) {
  return names.map((run_id) => {
    const [period, ...flags] = run_id.split(' ');
    const { name, kind } = parsePeriod(period);
    const run = {
      run_id,
      period: name,
      period_kind: kind,
      finished: true,
      counts: {},
      totals: { IDR: { reserve: kind } },
    };
    return { approved: false, ...run, ...Object.fromEntries(flags.map((flag) => [flag, true])) };
  });
}

test.each([
  ['2026-01', ['2025 approved', '2025-12', '2025-12 approved'], '2025-12 approved'],
  ['2026', ['2025-12 approved', '2025 approved'], '2025 approved'],
  ['2026-01', ['2025-12', '2025 approved'], '2025 approved'],
  ['2026-01', ['2025 approved', '2025-Q4 approved'], '2025-Q4 approved'],
  ['2026-01', ['2025', '2025-12 later', '2025-12'], '2025-12 later'],
  ['2026-01', ['2025-12 voided', '2025-12 approved missing', '2025'], '2025'],
  ['2026-01', ['2026-02', '2026-01', '2025-09', '2025-10', '2025-12 voided'], '2025-10'],
  ['2026-Q1', ['2026-02', '2025-12'], '2025-12'],
  ['2026-Q1', ['2026-02', '2025-11'], undefined],
])('%s, after %j, opens from %s', (period, names, expected) => {
  expect(openingRun(runsOf(...names), parsePeriod(period))?.run_id).toBe(expected);
});

test('another approved close of the opening date, with other totals, is a warning', () => {
  const runs = runsOf('2025 approved', '2025-Q4', '2025-12 approved');
  expect(openingWarnings(runs, { previous_run: '2025-12 approved' })).toEqual([
    expect.stringContaining('--previous 2025 approved.'),
  ]);
});

test('an opening run whose own findings are open is a warning', () => {
  const [run] = runsOf('2025-12 needs_review');
  expect(openingWarnings([{ ...run, review: [{ code: 'row_change' }] }], { previous_run: run.run_id })).toEqual([
    expect.stringContaining('findings (row_change) nobody has approved'),
  ]);
});
