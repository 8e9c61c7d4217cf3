import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { parsePeriod } from '../../src/calendar/period.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { withPortfolio } from '../../src/configuration/configured-portfolio.js';
import { Money } from '../../src/money/money.js';
import { Policy } from '../../src/portfolio/policy.js';
import { PolicyReader } from '../../src/portfolio/policy-reader.js';
import { findFinishedRun } from '../../src/record/runs.js';
import { withStoredRun } from '../../src/record/stored-run.js';
import { checkReserves, differencesIn } from '../../src/verify/check-reserves.js';
import { recompute } from '../../src/verify/independent/recompute.js';
import { close, fixture, readCsv, workspace } from '../support/cli.js';
import { REAL_BOOK_CONFIG, REAL_BOOK_FILES, realBookRows } from '../support/real-book.js';
import { asCsv } from '../support/whole-book.js';

const period = '2025-12';
const { valuationDate } = parsePeriod(period);

/** The policies in force by their numbers, and the assumptions that they were read with. */
function readBook(portfolio, layout, assumptions) {
  const reader = new PolicyReader(assumptions, layout, valuationDate);
  const policies = new Map();
  for (const { bytes, start } of portfolio.chunks(1 << 20)) {
    for (reader.row.load(bytes, start.line); reader.next(); ) {
      const policy = reader.judge();
      if (policy instanceof Policy) policies.set(String(reader.fields.policy_id), policy.copy());
    }
  }
  return { policies, assumptions };
}

test('the independent route agrees with the expected figures of the reference book', async () => {
  const configuration = await loadConfiguration(fixture('book', 'close.yaml'));
  const { policies, assumptions } = await withPortfolio(configuration, { period }, (portfolio, _, resolved) =>
    readBook(portfolio, portfolio.layout, resolved),
  );
  const expected = readCsv(fixture('book', 'expected.csv'));
  const differences = expected.flatMap(({ policy_id, ...columns }) => {
    const figures = recompute(policies.get(policy_id), assumptions, valuationDate);
    return Object.entries(columns).flatMap(([column, amount]) => {
      const own = figures[column].div(100);
      return own.minus(amount).abs().lte(0.001) ? [] : `${policy_id}: ${column} is ${own.toFixed(4)}, not ${amount}`;
    });
  });
  expect(expected).toHaveLength(360);
  expect(differences).toEqual([]);
});

describe('a seeded book', () => {
  const book = realBookRows(Number(process.env.EACH ?? 1));
  let run: Awaited<ReturnType<typeof close>>;
  let read: ReturnType<typeof readBook>;
  let rows: Record<string, string>[];
  let place: ReturnType<typeof findFinishedRun>;

  beforeAll(async () => {
    const cwd = workspace({ 'close.yaml': REAL_BOOK_CONFIG, 'book.csv': asCsv(book), ...REAL_BOOK_FILES });
    run = await close(['--config', 'close.yaml', '--portfolio', 'book.csv', '--local', '--workers', 1], { cwd });
    rows = run.csv('policies.csv');
    place = findFinishedRun(join(cwd, 'reports'), run.manifest.run_id);
    read = await withStoredRun(place, ({ portfolio, layout, configuration }) =>
      readBook(portfolio, layout, configuration.assumptions),
    );
  });

  const problemsOf = (row, policy = read.policies.get(row.policy_id)) =>
    differencesIn(policy, row, read.assumptions, valuationDate);
  const rowWith = (product, column) => rows.find((row) => row.product === product && Number(row[column]) !== 0);
  const raised = (amount, by) => new Money(amount).plus(by).toFixed(2);

  test('closes with no rejects, and verifies but for the one figure that was changed afterwards', async () => {
    expect(run.manifest.counts).toMatchObject({ valued: book.length, rejected: 0 });
    const row = rowWith('TERM', 'overdue_premium');
    const changed = { ...row, overdue_premium: '0.00' };
    writeFileSync(run.path('policies.csv'), Papa.unparse(rows.map((each) => (each === row ? changed : each))));
    expect(await withStoredRun(place, (stored) => checkReserves(stored, undefined))).toEqual({
      recomputed: book.length,
      problems: [`Policy ${row.policy_id}: overdue_premium is 0.00, and recomputes as ${row.overdue_premium}.`],
    });
  });

  test('has funds that run out and funds that last, and treaties worth more and less than 0', () => {
    const signsOf = (column, products) =>
      new Set(rows.flatMap((row) => (products.includes(row.product) ? Math.sign(Number(row[column])) : [])));
    expect([...signsOf('next_terminal_reserve', ['LINK', 'SAVE'])]).toEqual(expect.arrayContaining([0, 1]));
    expect([...signsOf('ceded_reserve', ['TERM', 'STEPPED', 'BOTH', 'LINK'])]).toEqual(expect.arrayContaining([-1, 1]));
  });

  test.each([
    ['unit_reserve', 'SAVE'],
    ['non_unit_reserve', 'SAVE'],
    ['next_terminal_reserve', 'SAVE'],
    ['unit_reserve', 'REFUND'],
    ['ceded_reserve', 'TERM'],
    ['ceded_reserve', 'REFUND'],
    ['net_reserve', 'TERM'],
    ['overdue_premium', 'RENEWING'],
  ])('a change of 0.05 in the %s of a %s policy is caught', (column, product) => {
    const row = rowWith(product, 'reserve');
    expect(problemsOf({ ...row, [column]: raised(row[column], '0.05') })).toEqual([
      expect.stringContaining(`${row.policy_id}: ${column} is`),
    ]);
  });

  test('the ceded and net reserves must add up exactly, though each may be rounded either way', () => {
    const row = rowWith('TERM', 'ceded_reserve');
    const problems = ['0.01', '-0.01'].map((by) => problemsOf({ ...row, net_reserve: raised(row.net_reserve, by) }));
    expect(problems.map((found) => found.length)).toEqual([1, 1]);
    expect(problems.flat().join()).toContain('ceded_reserve and net_reserve do not add up to the reserve.');
  });

  test('a unit-linked policy may have no terminal reserve', () => {
    const row = rowWith('SAVE', 'reserve');
    expect(problemsOf({ ...row, terminal_reserve: '0.00' })).toEqual([
      `Policy ${row.policy_id}: terminal_reserve is 0.00, and should be blank.`,
    ]);
  });

  test('a policy that a rate file has no row for is a problem', () => {
    const row = rowWith('ILLNESS', 'reserve');
    const child = Object.assign(read.policies.get(row.policy_id).copy(), { issueAge: 1 });
    expect(problemsOf(row, child)).toEqual([expect.stringMatching(/by-age\.csv has no row for its policy year \d+\./)]);
  });
});
