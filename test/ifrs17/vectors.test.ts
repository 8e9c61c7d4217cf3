import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { PolicyFlows } from '../../src/actuarial/ifrs17/flows/policy-flows.js';
import { GroupFlows } from '../../src/valuation/ifrs17/group-flows.js';
import { closeIn } from '../support/in-process.js';
import { GROSS, NET } from '../support/one-policy.js';
import { CURVE, PRODUCTS, wholeBookRows } from '../support/whole-book.js';
import { closeExpected, company, reconfigure, stateOf } from './books.js';

const JANUARY = 2026 * 12;
const EXPENSES = {
  first_year: { per_policy: 300000, of_premium: '35%' },
  renewal: { per_policy: 50000, of_premium: '5%' },
  per_claim: 900000,
};
const sum = (amounts) => amounts.reduce((total, amount) => total + Number(amount), 0);

describe('on the same curve', () => {
  const curve = { curve: 'curve.csv' };
  const best = {
    ...GROSS,
    interest: curve,
    claims: 'immediate',
    lapse: ['12%', '4%'],
    expenses: { ...EXPENSES, inflation: '3%', timing: 'monthly' },
  };
  const treaty = { retention: 2e8, share: '60%', rates: '0.4%' };
  const kinds = {
    ...Object.fromEntries(
      Object.entries(PRODUCTS).flatMap(([name, [settings, bases]]) =>
        bases.includes('flat') ? [[name, parse(`{ ${settings} }`)]] : [],
      ),
    ),
    illness: { benefit: 'critical_illness', incidence: '0.5%' },
    bonus: { benefit: 'endowment', bonus_rate: '2%', surrender_values: [0, '10%', '30%'], reinsurance: treaty },
  };
  const rows = wholeBookRows(4)
    .filter(({ product }) => product.endsWith('-flat'))
    .map((row) => ({ term: '', ...row, product: row.product.replace('-flat', ''), cash_value: '', ceded_share: '' }))
    .flatMap((row) => [
      row,
      ...(row.product === 'term' ? ['illness', 'bonus'] : []).map((product) => ({
        ...row,
        product,
        policy_id: product + row.policy_id,
        vested_bonus: product === 'bonus' ? 1e6 : '',
      })),
    ]);
  const settings = (basis) => ({
    bases: {
      best,
      margined: { ...best, claims: 'end_of_year', floor: 'zero', margins: { mortality: '10%', interest: '1%' } },
    },
    products: Object.fromEntries(Object.entries(kinds).map(([name, own]) => [name, { ...own, basis }])),
  });
  const portfolios = {
    ...Object.fromEntries(Object.keys(kinds).map((name) => [name, { products: [name] }])),
    treaty: { model: 'held', covers: 'bonus' },
  };
  const books = {};
  beforeAll(async () => {
    books.folder = company({ portfolios }, settings('best'), CURVE);
    books.run = await closeExpected(books.folder, '2025-12', rows);
  });

  test("each group's PV is its policies' best estimates, for every kind of product", () => {
    const policies = books.run.csv('policies.csv');
    const groups = Object.entries(books.run.ifrs17.groups);
    expect(new Set(groups.map(([name]) => name.split('/')[0]))).toEqual(new Set(Object.keys(portfolios)));
    for (const [name, { model, closing }] of groups) {
      const own = policies.filter(({ ifrs17_group }) => ifrs17_group === name.replace('treaty', 'bonus'));
      const estimate = sum(own.map((row) => (model === 'held' ? row.ceded_reserve : row.unfloored_reserve)));
      const flows = Object.entries(stateOf(books.run).groups[name].period.expected).filter(
        ([type]) => !['units', 'shares'].includes(type),
      );
      expect(Math.abs(closing.pv - estimate), name).toBeLessThan(
        0.1 + 5e-6 * sum(flows.flatMap(([, all]) => all.map((flow) => flow[2]))),
      );
    }
  });

  test("the basis's margins, floors and timing of claims change nothing, nor does naming the basis", async () => {
    for (const basis of [undefined, 'best']) {
      const run = await closeExpected(company({ portfolios, basis }, settings('margined'), CURVE), '2025-12', rows);
      expect(run.totals.IDR.reserve).not.toBe(books.run.totals.IDR.reserve);
      const vectors = (own) => Object.values(stateOf(own).groups).map(({ period }) => period.expected);
      expect(vectors(run)).toEqual(vectors(books.run));
    }
  });

  test('no figure depends on the size of the chunks, or the number of workers', async () => {
    reconfigure(books.folder, (own) => Object.assign(own, { execution: { chunk_kb: 1 } }));
    const again = await closeIn(books.folder, '2025-12', { workers: 2 });
    for (const name of ['ifrs17.json', 'ifrs17-state.json.gz', 'ifrs17-classes.bin', 'policies.csv'])
      expect(readFileSync(again.path(name)).equals(readFileSync(books.run.path(name))), name).toBe(true);
  });
});

test('sums stay exact past 2^53, in any order and however they are cut', () => {
  const amounts = [2 ** 60, 0.25, 3e13, 1 / 256, 3e13, -(2 ** 60), 7.5];
  const added = (...chunks) => {
    const whole = new GroupFlows();
    for (const chunk of chunks) {
      const part = new GroupFlows();
      for (const amount of chunk) {
        const flows = new PolicyFlows().clear(0, 0.5, 0);
        flows.lines.claims.addOnDay(1, amount);
        part.sumsOf('g', false, 0).add(flows);
      }
      whole.merge(part.toBytes());
    }
    return whole.sorted()[0].sums.vector(0).claims;
  };
  expect(added(amounts)).toEqual([[1, 0.5, 6e13 + 7.75]]);
  expect(added(amounts.slice(4).reverse(), amounts.slice(0, 1), amounts.slice(1, 4))).toEqual(added(amounts));
});

describe('a new contract, type by type', () => {
  // From 70, deaths are 12% a year, so 1% of those who start a policy year die in each of its months.
  const rateAt = (age) => (age < 70 ? 0.12 * 0.9 ** (70 - age) : age < 100 ? 0.12 : 1);
  const ages = Array.from({ length: 81 }, (_, at) => [20 + at, rateAt(20 + at), rateAt(20 + at)]);
  const table = { 'q.csv': `age,male,female\n${ages.join('\n')}\n` };
  const basis = { ...GROSS, table: 'q.csv', expenses: EXPENSES };
  const policy = {
    issue_date: '2026-01-31',
    issue_age: 70,
    sum_assured: 1e8,
    term: 2,
    frequency: 1,
    gross_premium: 4e7,
  };

  async function vectorsOf(product, row = {}, portfolio = {}, more = {}) {
    const settings = {
      bases: { b: basis, net: { ...NET, table: 'q.csv' }, short: { method: 'unearned_premium' } },
      products: { P: { basis: 'b', ...product } },
    };
    const folder = company(
      { transition: undefined, portfolios: { life: { products: ['P'], ...portfolio }, ...more } },
      settings,
      table,
    );
    const run = await closeExpected(folder, '2026-01', [{ ...policy, ...row }]);
    return Object.values(stateOf(run).groups).map(({ period }) => ({
      atIssue: period.tranches[0].expected,
      closing: period.expected,
      run,
    }));
  }
  const inMonth = (flows, month) => flows.find((flow) => flow[0] === JANUARY + month)?.slice(1);
  const total = (flows) => sum(flows.map((flow) => flow[2]));
  const near = (...figures) => figures.map((figure) => expect.closeTo(figure, 1));

  test('an endowment has its selling costs, and investment components up to its surrender value', async () => {
    const [{ atIssue, closing }] = await vectorsOf({ benefit: 'endowment', surrender_values: ['30%', '70%'] });
    expect(atIssue.premium).toEqual([
      [JANUARY, 1, 4e7],
      [JANUARY + 12, 1, 0.88 * 4e7],
    ]);
    expect(atIssue.acquisition).toEqual([[JANUARY, 1, 250000 + 0.3 * 4e7]]);
    expect(inMonth(atIssue.expenses, 0)).toEqual([1, 50000 + 0.05 * 4e7]);
    expect(inMonth(atIssue.expenses, 1)).toEqual(near(0.5, 9000));
    expect(inMonth(atIssue.claims, 1)).toEqual(near(0.5, 0.01 * 0.7e8));
    expect(inMonth(atIssue.investment, 1)).toEqual(near(0.5, 0.01 * 0.3e8));
    expect(inMonth(atIssue.claims, 13)).toEqual(near(0.5, 0.0088 * 0.3e8));
    expect(inMonth(atIssue.investment, 24)[1]).toBeCloseTo(0.0088 * 0.7e8 + 0.88 ** 2 * 1e8, 1);
    expect([1, 2, 13].map((month) => inMonth(atIssue.units, month)[1])).toEqual(near(1e8, 0.99e8, 0.88e8));
    expect([closing.premium.length, closing.acquisition, closing.claims]).toEqual([1, [], atIssue.claims]);
  });

  test('a policy of the 8th pays on that day, and its deaths fall evenly through each calendar month', async () => {
    const [{ atIssue, closing }] = await vectorsOf({ benefit: 'term' }, { issue_date: '2026-01-08' });
    const day = 8 / 31;
    expect(inMonth(atIssue.premium, 0)).toEqual([expect.closeTo(day, 4), 4e7]);
    expect(inMonth(atIssue.claims, 0)).toEqual([expect.closeTo((1 + day) / 2, 4), expect.closeTo(1e6 * (1 - day), 1)]);
    expect(inMonth(atIssue.claims, 5)).toEqual(near(0.5, 1e6));
    expect(inMonth(closing.claims, 1)).toEqual(near(0.5, 1e6 / (1 - 0.01 * (1 - day))));
    expect(atIssue.investment).toEqual([]);
  });

  test("all of a single premium's commission is acquisition, and a pure endowment's maturity is a claim", async () => {
    const [{ atIssue }] = await vectorsOf({ benefit: 'pure_endowment' }, { frequency: 'single' });
    expect([total(atIssue.acquisition), total(atIssue.claims), total(atIssue.investment)]).toEqual(
      near(250000 + 0.35 * 4e7, 0.88 ** 2 * 1e8, 0),
    );
  });

  test("an annuity's guaranteed payments are investment components, and its units wait until it is paid", async () => {
    const annuity = { benefit: 'annuity', deferment_years: 1, guaranteed_years: 2 };
    const [{ atIssue }] = await vectorsOf(annuity, { frequency: 'single', term: 4, sum_assured: 1e6 });
    expect(atIssue.investment.map((flow) => flow[2])).toEqual(near(0.88e6, 0.88e6));
    expect(atIssue.claims.map((flow) => flow[2])).toEqual(near(0.88 ** 3 * 1e6));
    expect(atIssue.units[0]).toEqual([JANUARY + 13, 0.5, 0.88e6]);
  });

  test('a fund with no charges grows at the curve, and is paid back whole', async () => {
    const row = { frequency: 'single', fund_value: 4e7, sum_assured: 0 };
    const [{ atIssue, closing, run }] = await vectorsOf({ benefit: 'unit_linked' }, row, { model: 'vfa' });
    const value = (flows) =>
      sum(flows.map(([month, at, amount]) => amount / 1.05 ** ((month + at - JANUARY - 1) / 12)));
    expect([total(atIssue.premium), total(atIssue.claims)]).toEqual([4e7, 0]);
    for (const vector of [atIssue, closing]) expect(value(vector.investment) / 4e7).toBeCloseTo(1, 5);
    expect(inMonth(closing.investment, 24)[1] / 4e7).toBeCloseTo(
      0.88 ** 2 * 1.05 ** 2 + 0.0088 * 1.05 ** (23.5 / 12),
      8,
    );
    expect(run.warnings.filter((warning) => warning.includes('B97'))).toEqual([]);
  });

  test("a treaty has the reinsurer's premiums, recoveries and cover", async () => {
    const reinsurance = { retention: 4e7, share: '50%', rates: '18%' };
    const [, { atIssue }] = await vectorsOf(
      { benefit: 'term', reinsurance },
      {},
      {},
      { treaty: { model: 'held', covers: 'life', recovery_share: 0 } },
    );
    expect([inMonth(atIssue.premium, 0), inMonth(atIssue.premium, 1)]).toEqual([
      near(1, 0.015 * 3e7),
      near(1, 0.99 * 0.015 * 3e7),
    ]);
    expect([inMonth(atIssue.claims, 1)[1], inMonth(atIssue.units, 2)[1]]).toEqual(near(0.01 * 3e7, 0.99 * 3e7));
  });

  test('short cover earns its premium by days, and an overdue instalment is still to come', async () => {
    const row = { issue_date: '2026-01-10', term: 1, frequency: 4, gross_premium: 365e4, paid_to_date: '2026-01-10' };
    const [{ atIssue, closing }] = await vectorsOf({ benefit: 'health', basis: 'short' }, row, {
      model: 'paa',
      claims_ratio: '70%',
      expense_ratio: '10%',
    });
    expect([0, 1, 12].map((month) => inMonth(atIssue.units, month)[1])).toEqual([21e4, 28e4, 10e4]);
    expect([atIssue.premium, atIssue.claims, atIssue.expenses].map(total)).toEqual(near(365e4, 0.7 * 365e4, 36.5e4));
    expect(closing.premium.map(([month, , amount]) => [month - JANUARY, amount])).toEqual(
      [1, 3, 6, 9].map((month) => [month, 365e4 / 4]),
    );
  });
});
