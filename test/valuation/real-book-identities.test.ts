import { describe, expect, test } from 'vitest';
import { ultimateRate } from '../../src/actuarial/mortality-table.js';
import { bundledTable } from '../../src/basis/tables/bundled.js';
import { Random } from '../../src/sample/random.js';
import { GROSS, NET, valuing } from '../support/one-policy.js';

const random = new Random('identities');
const whole = (from, to) => from + Math.floor(random.next() * (to - from + 1));
const two = (number) => String(number).padStart(2, '0');

const ROWS = Array.from({ length: 40 }, () => {
  const [year, term] = [whole(2012, 2025), whole(15, 35)];
  const sum_assured = whole(50, 2000) * 1e6;
  return {
    issue_date: `${year}-${two(whole(1, 12))}-${two(whole(1, 28))}`,
    sex: 'MF'[whole(0, 1)],
    issue_age: whole(18, 60),
    sum_assured,
    term,
    premium_term: whole(5, term),
    frequency: [1, 2, 4, 12][whole(0, 3)],
    gross_premium: Math.round(sum_assured / term),
    policy_count: [1, 1, 2.5][whole(0, 2)],
  };
});

/** The policies are valued, and alike on both sides to within a cent. */
function expectAlike(first, second, rows = ROWS, figures = ['reserve', 'unflooredReserve', 'nextTerminalReserve']) {
  for (const row of rows) {
    const [ours, theirs] = [first(row), second(row)];
    expect(ours.outcome, ours.reason).toBe('valued');
    for (const figure of figures)
      expect(Math.abs(ours[figure] - theirs[figure]), `${figure} of ${JSON.stringify(row)}`).toBeLessThan(0.021);
  }
}

describe('a rate table with one value equals that number', () => {
  const basis = (rates) => ({
    ...GROSS,
    lapse: rates(0.07),
    mortality_multiplier: rates(1.3),
    commission: rates(0.11),
    improvement: { rate: rates(0.012), from: 2019 },
    fund_growth: rates(0.06),
    premiums_received: rates(0.9),
    margins: { mortality: 0.1, morbidity: 0.2, lapse: -0.1, expenses: 0.15 },
    expenses: {
      timing: 'monthly',
      first_year: { per_policy: rates(300_000), of_sum_assured: rates(0.002), of_premium: rates(0.3) },
      renewal: { per_policy: rates(70_000), of_sum_assured: rates(0.0002), of_premium: rates(0.02) },
    },
  });
  const net = (rates) => ({
    ...NET,
    fractional: 'woolhouse3',
    method: 'zillmer',
    acquisition_rate: 0.02,
    mortality_multiplier: rates(1.3),
  });
  const treaty = (rates) => ({ retention: rates(200_000_000), share: 0.7, rates: rates(0.003) });

  test.each([
    [
      'an endowment',
      basis,
      {},
      (rates) => ({
        benefit: 'endowment',
        death_benefits: rates(1.5),
        surrender_values: rates(0.2),
        incidence: rates(0.004),
        bonus_rate: rates(0.02),
        reinsurance: treaty(rates),
      }),
    ],
    ['health cover', basis, {}, (rates) => ({ benefit: 'health', claim_rates: rates(0.03), premium_rates: rates(7) })],
    ['a refund', basis, {}, (rates) => ({ benefit: 'term', surrender_values: { share_of_premiums: rates(0.4) } })],
    [
      'a unit fund',
      basis,
      { fund_value: 30_000_000 },
      (rates) => ({
        benefit: 'unit_linked',
        allocation: rates(0.8),
        fees: { per_policy: rates(240_000), of_fund: rates(0.02) },
        cost_of_insurance: rates(0.004),
        surrender_charge: rates(0.1),
        death_benefit: 'greater_of',
        reinsurance: treaty(rates),
      }),
    ],
    ['a net premium basis', net, {}, (rates) => ({ benefit: 'endowment', death_benefits: rates(1.5) })],
  ])('for %s', async (_, basisOf, more, productOf) => {
    const files = {};
    const asFile = (value) => {
      files[`${value}.csv`] = `product,sex,age,policy_year,rate\nP,M,0-44,1-3,${value}\n*,*,*,*,${value}\n`;
      return { file: `${value}.csv` };
    };
    const forms = [(value) => value, (value) => [value, value], asFile];
    const [number, ...others] = await Promise.all(
      forms.map((rates) => valuing(productOf(rates), basisOf(rates), files)),
    );
    for (const other of others)
      for (const row of ROWS)
        expect(other({ ...row, ...more })).toEqual({ ...number({ ...row, ...more }), outcome: 'valued' });
  });
});

describe('a unit fund', () => {
  const GROWING = { ...GROSS, lapse: 0.1, fund_growth: 0.08 };
  const withFunds = ROWS.map((row, at) => ({
    ...row,
    term: at % 2 ? '' : row.term,
    fund_value: 1234567.89 * at,
    policy_count: 1,
  }));

  test.each(['zero', 'none'])('with no charges or costs has no non-unit reserve under floor: %s', async (floor) => {
    const value = await valuing({ benefit: 'unit_linked', death_benefit: 'sum_plus_fund' }, { ...GROWING, floor });
    for (const row of withFunds) {
      const fund = Number(row.fund_value.toFixed(2));
      expect(value({ ...row, sum_assured: 0 })).toMatchObject({ unitReserve: fund, nonUnitReserve: 0, reserve: fund });
    }
  });

  test('with no charges holds term cover beside its fund', async () => {
    const linked = await valuing(
      { benefit: 'unit_linked', death_benefit: 'sum_plus_fund' },
      { ...GROSS, fund_growth: 0.08 },
    );
    const term = await valuing({ benefit: 'term' });
    for (const row of ROWS)
      expect(linked({ ...row, fund_value: 5e6 }).nonUnitReserve).toBeCloseTo(
        term({ ...row, gross_premium: 0 }).reserve,
        1,
      );
  });

  test('under a waiver costs what the same premiums are worth', async () => {
    const linked = await valuing(
      { benefit: 'unit_linked', allocation: 0.8 },
      { ...GROWING, premiums_received: 0.5, commission: 0.3 },
    );
    const premiums = await valuing({ benefit: 'term' });
    for (const row of ROWS.map((each) => ({ ...each, sum_assured: 0 })))
      expect(linked({ ...row, fund_value: 0, status: 'waiver' }).reserve).toBeCloseTo(-0.8 * premiums(row).reserve, 1);
  });

  test('is its units times the price of the period, or names what is missing', async () => {
    const files = {
      'prices.csv': 'period,fund,price\n2025-11,Equity,1000.5\n2025-12,Equity,1234.5678\n2025-11,Bond,900.5\n',
    };
    const value = await valuing({ benefit: 'unit_linked' }, GROWING, files, { fund_prices: 'prices.csv' });
    // 2,000.125 × 1,234.5678 × 3 = 7,407,869.762925
    expect(value({ units: 2000.125, fund: 'EQUITY', policy_count: 3 }).unitReserve).toBe(7_407_869.76);
    expect(value({ units: 1, fund: 'Equity', fund_value: 77 }).unitReserve).toBe(77);
    expect(value({ units: 1, fund: 'Bond' })).toMatchObject({
      code: 'no_assumption',
      reason: 'prices.csv has no price of the fund Bond for 2025-12. Add one.',
    });
    expect(value({ units: 1 })).toMatchObject({ code: 'missing_value', column: 'fund' });
    expect(value()).toMatchObject({ code: 'missing_value', column: 'fund_value' });
    expect(value({ fund_value: -1 })).toMatchObject({ code: 'negative_amount' });
  });
});

describe('a treaty', () => {
  const { table } = bundledTable('tmi-2019');
  const rates = [
    ['M', table.male],
    ['F', table.female],
  ].flatMap(([sex, own]) => own.ultimate.map((_, age) => `${sex},${age},${ultimateRate(own, age)}`));
  const files = { 'q.csv': ['sex,age,q', ...rates].join('\n') };
  const BASIS = { ...GROSS, claims: 'immediate', lapse: 0.05 };
  const ceding = (reinsurance, basis = BASIS) => valuing({ benefit: 'term', reinsurance }, basis, files);

  test("at the basis's own mortality is worth almost nothing", async () => {
    const [fair, free] = await Promise.all(['q.csv', 0].map((own) => ceding({ retention: 20_000_000, rates: own })));
    // What is left is the current month, whose premium is paid; and deaths that are uniform, where the rate is level.
    const rows = ROWS.filter(({ issue_age, term }) => issue_age + term < 80);
    for (const row of rows) expect(Math.abs(fair(row).cededReserve / free(row).cededReserve)).toBeLessThan(0.025);
    const total = (value) => rows.reduce((sum, row) => sum + value(row).cededReserve, 0);
    expect(Math.abs(total(fair) / total(free))).toBeLessThan(0.01);
  });

  test('that is free is worth the claims of its share above the retention', async () => {
    const [treaty, term] = [
      await ceding({ retention: 20_000_000, share: 0.6, rates: 0 }),
      await valuing({ benefit: 'term' }, BASIS),
    ];
    for (const row of ROWS)
      expect(treaty(row).cededReserve).toBeCloseTo(
        term({ ...row, gross_premium: 0, sum_assured: 0.6 * (row.sum_assured - 20_000_000) }).reserve,
        1,
      );
  });

  test('cedes at most the floored reserve, and goes with no ceded share and no other currency', async () => {
    const value = await ceding({ retention: 1000, rates: 0 }, { ...BASIS, floor: 'zero' });
    expect(value()).toMatchObject({ reserve: 0, cededReserve: 0 });
    expect(value({ ceded_share: 0.2 })).toMatchObject({ code: 'not_supported', column: 'ceded_share' });
    expect(value({ currency: 'USD' })).toMatchObject({
      code: 'wrong_currency',
      reason: expect.stringMatching(/retention of P is in IDR/),
    });
  });
});

describe('benefits that are others in disguise', () => {
  test.each([GROSS, NET, { ...NET, interim: 'mean' }])('a vested bonus is paid-up cover, on %j', async (basis) => {
    const value = await valuing({ benefit: 'endowment' }, basis);
    const apart = (row) => {
      const [own, bonus] = [value(row), value({ ...row, status: 'paid_up', sum_assured: 7e6 })];
      return Object.fromEntries(Object.keys(own).map((key) => [key, own[key] + bonus[key]]));
    };
    expectAlike((row) => value({ ...row, vested_bonus: 7e6 }), apart, ROWS, ['unflooredReserve', 'terminalReserve']);
  });

  test('a vested bonus is held past the end of the table, and counts in the cost of insurance', async () => {
    const life = await valuing({ benefit: 'whole_life', bonus_rate: 0.02 });
    expect(life({ term: '', issue_age: 74, issue_date: '1978-12-28', vested_bonus: 7e6 }).reserve).toBe(107e6);
    const floored = await valuing(
      { benefit: 'endowment' },
      { ...NET, method: 'zillmer', acquisition_rate: 0.4, cost_of_insurance_floor: true },
    );
    const row = { issue_date: '2025-06-15' };
    expect(floored({ ...row, vested_bonus: 7e6 }).reserve).toBeCloseTo(1.07 * floored(row).reserve, 1);
  });

  test('a share of no sum assured is no surrender value, so nobody lapses for it', async () => {
    const basis = { ...GROSS, expenses: { renewal: { per_policy: 50_000 } } };
    const product = { benefit: 'endowment', surrender_values: 0.5 };
    const emptied = (value) => (row) => value({ ...row, sum_assured: 0, status: 'paid_up' });
    expectAlike(emptied(await valuing(product, { ...basis, lapse: 0.1 })), emptied(await valuing(product, basis)));
  });

  test('bonuses compound as a rising sum assured does, but not once a policy is paid up', async () => {
    const rising = Array.from({ length: 35 }, (_, t) => 1.03 ** t);
    const bonus = await valuing({ benefit: 'endowment', bonus_rate: 0.03 });
    const [stepped, level] = [
      await valuing({ benefit: 'endowment', death_benefits: rising, maturity_benefit: 1.03 ** 20 }),
      await valuing({ benefit: 'endowment' }),
    ];
    const young = ROWS.map((row) => ({
      ...row,
      issue_date: `2025${row.issue_date.slice(4)}`,
      term: 20,
      premium_term: '',
    }));
    expectAlike(bonus, stepped, young);
    expectAlike(
      (row) => bonus({ ...row, status: 'paid_up' }),
      (row) => level({ ...row, status: 'paid_up' }),
    );
  });

  test('a waiver is paid-up cover that never lapses, and refunds what was waived', async () => {
    const product = { benefit: 'term', return_of_premium: 'maturity', surrender_values: 0.1 };
    const waived = await valuing(product, { ...GROSS, lapse: 0.2, commission: 0.1 });
    const [term, pure] = [await valuing({ benefit: 'term' }), await valuing({ benefit: 'pure_endowment' })];
    const apart = (row) => ({
      reserve:
        term({ ...row, status: 'paid_up' }).reserve +
        pure({ ...row, status: 'paid_up', sum_assured: row.premium_term * row.gross_premium }).reserve,
    });
    expectAlike((row) => waived({ ...row, status: 'waiver' }), apart, ROWS, ['reserve']);
  });

  test.each([GROSS, NET])('a paid-up policy returns its premiums_paid, on %j', async (basis) => {
    const [refund, plain] = [
      await valuing({ benefit: 'endowment', return_of_premium: 'death_or_maturity' }, basis),
      await valuing({ benefit: 'endowment' }, basis),
    ];
    expectAlike(
      (row) => refund({ ...row, status: 'paid_up', premiums_paid: 9e6 }),
      (row) => plain({ ...row, status: 'paid_up', sum_assured: row.sum_assured + 9e6 }),
    );
    expect(refund({ status: 'paid_up' }).reason).toMatch(/Give premiums_paid/);
  });

  test('improvement is a multiplier that falls with the calendar year, for an annuity and for two lives', async () => {
    // The policies are issued in 2016, so their fifth year starts in 2020.
    const falling = Array.from({ length: 112 }, (_, t) => 0.99 ** Math.max(0, 2016 + t - 2019));
    const rows = ROWS.map((row) => ({
      ...row,
      issue_date: `2016${row.issue_date.slice(4)}`,
      term: '',
      premium_term: '',
      frequency: 'single',
      sex2: 'F',
      issue_age2: 33,
    }));
    for (const lives of ['single', 'last_survivor']) {
      const product = { benefit: 'annuity', payments_a_year: 12, lives };
      expectAlike(
        await valuing(product, { ...GROSS, improvement: { rate: 0.01, from: 2019 } }),
        await valuing(product, { ...GROSS, mortality_multiplier: falling }),
        rows,
      );
    }
  });

  test('an unexpired premium needs a single premium', async () => {
    const value = await valuing({ benefit: 'term', surrender_values: { unexpired_premium: 0.6 } });
    expect([value().code, value({ frequency: 'single' }).outcome]).toEqual(['not_supported', 'valued']);
  });
});

describe('overdue premiums', () => {
  // Issued on 15 March 2020, at 4,800,000 a year.
  test.each([
    [{ paid_to_date: '2026-01-15' }, undefined],
    [{ paid_to_date: '2025-12-16' }, undefined],
    [{ paid_to_date: '2025-12-15' }, 400_000],
    [{ paid_to_date: '2025-09-14' }, 1_600_000],
    [{ paid_to_date: '2025-03-15', frequency: 2, policy_count: 3 }, 14_400_000],
    [{ paid_to_date: '2025-01-15', premium_term: 5 }, 800_000],
    [{ paid_to_date: '2025-03-15', premium_term: 5 }, undefined],
    [{ paid_to_date: '2020-03-15', frequency: 'single' }, 4_800_000],
    [{ paid_to_date: '2021-03-15', frequency: 'single' }, undefined],
    [{ paid_to_date: '2022-03-15', status: 'waiver' }, undefined],
    [{ paid_to_date: '2025-12-31', issue_date: '2020-01-31' }, 400_000],
  ])('%j has %j overdue, and the same reserve', async (row, overdue) => {
    const value = await valuing({ benefit: 'endowment' }, NET);
    expect(value(row).overduePremium).toBe(overdue);
    expect(value(row).reserve).toBe(value({ ...row, paid_to_date: '' }).reserve);
  });

  test('renewable cover owes each renewal', async () => {
    const value = await valuing({ benefit: 'health', renewable: true }, { method: 'unearned_premium' });
    expect(value({ term: 1, frequency: 'single', paid_to_date: '2024-03-15' }).overduePremium).toBe(9_600_000);
  });
});
