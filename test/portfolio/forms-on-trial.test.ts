import { expect, test, vi } from 'vitest';
import { TaskRunner } from '../../src/close/workers/tasks.js';
import { HEADER } from '../support/books.js';
import { read } from '../support/reading.js';

// The first chunk's forms are taken on trial. The result must be that of a file which is surveyed whole, as one chunk is.

const bookOf = (rows) =>
  [HEADER, ...rows.map(([date, sum, sex = 'M'], id) => `P${id},TERM,${date},${sex},30,"${sum}",20,,`)].join('\r\n');
const many = (count, row) => Array.from({ length: count }, () => row);
const SETTLING = ['25/04/2020', 'Rp 1.000.000,00'];
const AMBIGUOUS = ['03/04/2020', 'Rp 500.000'];

const outcomeOf = (rows, chunkBytes) => read(bookOf(rows), '', { chunkBytes }).catch(({ message }) => message);

test('a file whose first rows settle its forms is valued in one pass', async () => {
  const run = vi.spyOn(TaskRunner.prototype, 'run');
  const { policies, reading } = await outcomeOf([SETTLING, ...many(19, AMBIGUOUS)], 200);
  const surveys = run.mock.calls.filter(([{ meta }]) => meta.kind === 'survey');
  run.mockRestore();
  expect(surveys.map(([{ meta }]) => meta.firstLine)).toEqual([2]);
  expect(policies.map((row) => row.sum_assured)).toEqual(['1000000.00', ...many(19, '500000.00')]);
  expect(reading.columns.find(({ column }) => column === 'issue_date').form).toBe('day first');
});

test.each([
  ['stay as they began', [SETTLING, ...many(12, AMBIGUOUS)], /"valued":13/],
  ['rest on one row in many', [SETTLING, ...many(25, AMBIGUOUS)], /on little evidence/],
  ['are settled late', [...many(12, AMBIGUOUS), SETTLING], /"valued":13/],
  ['change late', [SETTLING, ...many(12, AMBIGUOUS), ['04/25/2020', 1000]], /mixes two forms.*row 15/],
  ['change late, in amounts', [SETTLING, ...many(12, AMBIGUOUS), [SETTLING[0], '1,000.50']], /mixes two forms/],
  ['are first needed late in a second column', [...many(12, [SETTLING[0], 1000]), SETTLING], /"valued":13/],
  ['are never settled in a second column', [...many(5, SETTLING), ...many(9, [...SETTLING, 'P'])], /no row settles/],
  ['are in doubt on a few rows', [...many(12, SETTLING), [...SETTLING, 'P']], /"rejected":1\b/],
])('forms that %s give what a survey of the whole file gives', async (_, rows, expected) => {
  const whole = await outcomeOf(rows, 1e6);
  expect(JSON.stringify(whole)).toMatch(expected);
  expect(await outcomeOf(rows, 200)).toEqual(whole);
});
