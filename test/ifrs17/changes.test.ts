import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { verifyRun } from '../../src/verify/verify-run.js';
import { csvOf } from '../support/one-policy.js';
import { asActual, closeExpected, company, resultsOf, stateOf } from './books.js';

// What happens to real policies between two closes.

const doubtsOf = (run) => run.warnings.filter((warning) => warning.startsWith('IFRS 17'));
const firstClose = (ifrs17, settings) => company({ transition: undefined, ...ifrs17 }, settings);
const premiumsOf = (text) => asActual(text).replace(/(actual,,premium,,,)[\d.]+/, '$10');

test('a policy whose premiums are waived in its first period was sold as a paying one', async () => {
  const sold = { issue_date: '2025-01-10' };
  const [paying, waived] = await Promise.all(
    [sold, { ...sold, status: 'waiver', status_date: '2025-11-20' }].map(async (policy) =>
      resultsOf(await closeExpected(firstClose(), '2025', [policy], asActual)),
    ),
  );
  const [before, after] = [paying, waived].map((groups) => groups['life/2025/resilient'].results);
  expect(after.p107).toEqual(before.p107);
  expect([before.closing.pv < 0, after.closing.pv > 0]).toEqual([true, true]);
});

test('a premium in arrears is no experience, whatever premium_to_future is', async () => {
  const measured = async (paid_to_date, edit) => {
    const folder = firstClose({ premium_to_future: 0 });
    const run = await closeExpected(folder, '2025-01', [{ issue_date: '2025-01-15', paid_to_date }], edit);
    expect((await verifyRun(join(folder, 'reports'), run.run_id, { all: true })).problems).toEqual([]);
    return resultsOf(run)['life/2025/resilient'].results;
  };
  const [paid, late] = [await measured('2025-02-15', asActual), await measured('2025-01-15', premiumsOf)];
  expect([late.p106.premium_experience, paid.p100.premiums.coverage]).toEqual([0, 400_000]);
  // Only the interest until it is next expected, on 15 February, is lost.
  expect(paid.closing.csm - late.closing.csm).toBeCloseTo(400_000 * (1 - 1.05 ** (-15 / 31 / 12)), -1);
});

test('a policy that moves to another group is named', async () => {
  const products = { P: { benefit: 'term', basis: 'b' }, Q: { benefit: 'term', basis: 'b' } };
  const folder = company({ portfolios: { life: { products: ['P'] }, credit: { products: ['Q'] } } }, { products });
  const others = [{}, { product: 'Q' }, { issue_date: '2021-03-15' }];
  await closeExpected(folder, '2025-12', [{}, {}, {}, ...others], asActual);
  const changed = [{ product: 'Q' }, { issue_date: '2021-03-15' }, { issue_date: '2026-01-05' }];
  const run = await closeExpected(folder, '2026-01', [...changed, ...others], asActual);
  expect(doubtsOf(run)).toEqual([expect.stringMatching(/issue date, product or currency.*3 .*policy A0/)]);
});

describe('renewable cover under premium allocation', () => {
  const health = () =>
    company(
      { portfolios: { health: { products: ['P'], model: 'paa', claims_ratio: '70%' } } },
      {
        bases: { b: { method: 'unearned_premium' } },
        products: { P: { benefit: 'health', basis: 'b', renewable: true } },
      },
    );
  const YEARLY = { issue_date: '2025-01-15', term: 1, gross_premium: 4_380_000 };

  test("arrears of the last term stay in that term's group, and are its revenue", async () => {
    const folder = health();
    const late = [{ ...YEARLY, paid_to_date: '2025-12-15' }];
    await closeExpected(folder, '2025-12', late, asActual);
    const unpaid = (text) => asActual(text).replaceAll(/(actual,,premium,,,)[\d.]+/g, '$10');
    await closeExpected(folder, '2026-01', late, unpaid);
    const groups = resultsOf(await closeExpected(folder, '2026-02', late, unpaid));
    // 12,000 is earned a day: 15 days of the old term, and 44 of the new one, which owes two instalments.
    const figures = Object.entries(groups).map(([name, { results }]) => [
      name,
      results.statement.revenue,
      results.closing.unearned,
    ]);
    expect(figures).toEqual([
      ['health/2025/remaining', expect.closeTo(15 * 12_000, 0), expect.closeTo(-365_000, 0)],
      ['health/2026/resilient', expect.closeTo(44 * 12_000, 0), expect.closeTo(-44 * 12_000, 0)],
    ]);
  });

  test('a term that began before the policy left is a new contract, and a drift from the unearned premium is named', async () => {
    const folder = health();
    const policy = { ...YEARLY, frequency: 1 };
    await closeExpected(folder, '2025-12', [policy, policy, policy], asActual);
    const leavers = [
      { ...policy, status: 'died', status_date: '2026-01-20' },
      { ...policy, status: 'lapsed', status_date: '2026-01-15' },
    ];
    const run = await closeExpected(folder, '2026-01', [policy, ...leavers], asActual);
    const [{ expected }] = stateOf(run).groups['health/2026/resilient'].period.tranches;
    expect(expected.premium.map(([, , amount]) => amount)).toEqual([2 * 4_380_000]);
    expect(doubtsOf(run)).toEqual([expect.stringMatching(/still to earn, where its policies have 4,188,000/)]);
  });
});

test("the register's unpaid maturities need telling from its claims", async () => {
  const claim = {
    claim_id: 1,
    policy_id: 'gone',
    product: 'P',
    incurred_date: '2025-12-03',
    reported_date: '2025-12-10',
    amount: 9e6,
  };
  const folder = () =>
    company(
      { incurred_claims: 'register' },
      {
        claims: { file: 'claims.csv', ibnr: { method: 'none' } },
        products: { P: { benefit: 'endowment', basis: 'b' } },
      },
      { 'claims.csv': csvOf([claim]) },
    );
  const withRow = (row) =>
    closeExpected(folder(), '2025-12', [{}], (text) =>
      asActual(text).replace('2025-12,life,incurred,,investment,,,0,', row),
    );
  expect(doubtsOf(await withRow(''))).toEqual([
    expect.stringContaining('All the unpaid claims of life count as claims'),
  ]);
  expect(doubtsOf(await withRow('2025-12,life,incurred,,investment,,,9000000,'))).toEqual([]);
});

describe('a claim of the register that is paid in the period', () => {
  const claim = (claim_id, reported_date, amount, paid_date) => ({
    claim_id,
    product: 'P',
    incurred_date: reported_date,
    reported_date,
    amount,
    paid_date,
  });
  const register = csvOf([
    claim(1, '2025-11-05', 5e6, '2025-12-20'),
    claim(2, '2025-12-10', 9e6, '2026-01-15'),
    claim(3, '2026-01-08', 3e6, '2026-01-28'),
    claim(4, '2026-01-20', 4e6, '2026-02-02'),
  ]);
  async function january(edit) {
    const claims = { file: 'claims.csv', ibnr: { method: 'none' } };
    const folder = company({ incurred_claims: 'register' }, { claims }, { 'claims.csv': register });
    const book = [{}, { issue_date: '2021-03-15' }];
    await closeExpected(folder, '2025-12', book, asActual);
    return closeExpected(folder, '2026-01', book, (text) => edit(asActual(text)));
  }

  test('is among the expected amounts, so the expense is the claims that were reported', async () => {
    const run = await january((text) => text);
    const { p100 } = JSON.parse(run.text('ifrs17.json')).portfolios[0].results;
    const column = ['opening', 'incurred', 'claims_paid', 'closing'].map((line) => p100[line].incurred_pv);
    expect(column).toEqual([9e6, 3e6 + 4e6, -9e6 - 3e6, 4e6].map((amount) => expect.closeTo(amount, 1)));
    expect(doubtsOf(run)).toEqual([]);
  });

  test('gets a warning if the actual cash lacks it, and the claims become income', async () => {
    const run = await january((text) => text.replace(/(actual,,claims,,,)[\d.]+/g, '$10'));
    expect(doubtsOf(run)).toEqual([expect.stringContaining('incurred of life are -5,000,000, which counts as income')]);
  });
});
