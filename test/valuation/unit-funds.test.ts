import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadConfiguration, runClose } from '../../src/index.js';
import { readCsv } from '../support/cli.js';
import { csvOf, folderOf, GROSS, NET, ROW, valuing } from '../support/one-policy.js';

// Two annual closes of one policy of each product. All are issued on the last day of a month, so months are whole.

const BASIS = {
  ...GROSS,
  lapse: 0.06,
  commission: [0.3, 0.05],
  fund_growth: 0.08,
  premiums_received: 0.9,
  claims_inflation: 0.04,
  expenses: { timing: 'monthly', per_claim: 200_000, renewal: { per_policy: 120_000 } },
};
const LINKED = {
  benefit: 'unit_linked',
  allocation: [0.5, 0.95],
  fees: { per_policy: 360_000, of_fund: 0.02 },
  cost_of_insurance: 0.003,
  death_benefit: 'sum_plus_fund',
  surrender_charge: 0.05,
};
const FUND = 20_000_000;

/** The fund after so many months from the start of `first`, whose premium and charge are past unless it is the issue. */
function plainFund(fund, first, months) {
  const flows = { income: 0, commission: 0 };
  for (let month = first; month <= first + months; month++) {
    if (month > first || first === 0) {
      const [received, year] = [0.9 * 400_000, Math.min(1, Math.floor(month / 12))];
      fund += received * LINKED.allocation[year];
      const charge = (360_000 + 0.02 * fund + 0.003 * ROW.sum_assured) / 12;
      fund -= charge;
      flows.income += received * (1 - LINKED.allocation[year]) + charge;
      flows.commission += received * BASIS.commission[year];
    }
    if (month < first + months) fund *= 1.08 ** (1 / 12);
  }
  return { fund: Number(fund.toFixed(2)), ...flows };
}

const EXPECTED = plainFund(FUND, 57, 12);
const NEW = plainFund(0, 0, 7);

/** Each product, its opening row, and what changes in its closing row. */
const BOOK = {
  AS_EXPECTED: [LINKED, { fund_value: FUND }, { fund_value: EXPECTED.fund }],
  FALLS: [LINKED, { fund_value: FUND }, { fund_value: 15_000_000 }],
  NEW: [LINKED, undefined, { issue_date: '2025-05-31', fund_value: 700_000 }],
  SURRENDERS: [LINKED, { fund_value: FUND }, { status: 'surrendered', status_date: '2025-06-10' }],
  CAME_AND_WENT: [LINKED, undefined, { issue_date: '2025-01-31', status: 'lapsed', status_date: '2025-08-31' }],
  WAIVED: [LINKED, { fund_value: FUND }, { fund_value: FUND, status: 'waiver', status_date: '2025-04-30' }],
  WAIVED_FALLS: [LINKED, { fund_value: FUND }, { fund_value: FUND / 2, status: 'waiver', status_date: '2025-04-30' }],
  RUNS_OUT: [LINKED, { fund_value: 200_000, status: 'paid_up' }, { fund_value: 10_000, status: 'paid_up' }],
  POOLED: [{ ...LINKED, basis: 'pooled' }, { fund_value: FUND }, { fund_value: FUND }],
  FINANCED: [{ ...LINKED, basis: 'zero', maturity_guarantee: 3 }, { fund_value: FUND }, { fund_value: FUND }],
  ILLNESS: [{ benefit: 'critical_illness', incidence: 0.01 }, {}, {}],
  HEALTH: [{ benefit: 'health', claim_rates: 0.05 }, { paid_to_date: '2025-01-31' }, { paid_to_date: '2025-10-31' }],
  DECLARED: [
    { benefit: 'endowment', bonus_rate: 0.02, surrender_values: 0.1 },
    { vested_bonus: 5e6 },
    { vested_bonus: 7.1e6 },
  ],
  PASSED: [
    { benefit: 'endowment', bonus_rate: 0.02, surrender_values: 0.1 },
    { vested_bonus: 5e6 },
    { vested_bonus: 5e6 },
  ],
  NET_BONUS: [{ benefit: 'endowment', basis: 'net' }, { vested_bonus: 5e6 }, { vested_bonus: 5e6 }],
  STEPPED: [{ benefit: 'term', premium_rates: [1, 1, 1, 1, 1, 1.5] }, {}, { gross_premium: 7_200_000 }],
  REFUND: [
    { benefit: 'term', return_of_premium: 'maturity', surrender_values: { share_of_premiums: 0.5 } },
    {},
    { status: 'paid_up', status_date: '2025-03-31', premiums_paid: 24e6 },
  ],
  SURRENDER_VALUE: [{ benefit: 'endowment', surrender_values: { share_of_reserve: 0.9, basis: 'net' } }, {}, {}],
};
const SENSITIVITIES = {
  expenses: { expense_multiplier: 1.5 },
  morbidity: { morbidity_multiplier: 1.2 },
  growth: { fund_growth_shift: -0.03 },
};
const rowOf = (name, row) => ({ ...ROW, policy_id: name, product: name, issue_date: '2020-03-31', ...row });

let [summary, manifest, policies] = [];
beforeAll(async () => {
  const entries = Object.entries(BOOK);
  const folder = folderOf(
    {
      bases: { b: BASIS, pooled: { extends: 'b', floor: 'product' }, zero: { extends: 'b', floor: 'zero' }, net: NET },
      products: Object.fromEntries(entries.map(([name, [product]]) => [name, { basis: 'b', ...product }])),
      portfolio: { file: '{period}.csv' },
      sensitivities: SENSITIVITIES,
      packs: ['naic', 'ojk'],
    },
    {
      '2024-12.csv': csvOf(entries.flatMap(([name, [, row]]) => (row ? rowOf(name, row) : []))),
      '2025-12.csv': csvOf(entries.map(([name, [, , row]]) => rowOf(name, row))),
    },
  );
  const options = {
    configuration: await loadConfiguration(join(folder, 'close.yaml')),
    out: join(folder, 'out'),
    local: true,
    workers: 1,
  };
  await runClose({ ...options, period: '2024' });
  manifest = await runClose({ ...options, period: '2025' });
  summary = JSON.parse(readFileSync(join(manifest.directory, 'summary.json'), 'utf8'));
  policies = Object.fromEntries(readCsv(join(manifest.directory, 'policies.csv')).map((row) => [row.product, row]));
});

const ofProduct = (list, name) => list.find(({ product }) => product === name);
const linesOf = (name, part = 'reserve') =>
  Object.fromEntries(
    Object.entries(ofProduct(summary.movement, name)[part]).map(([line, amount]) => [line, Number(amount)]),
  );
async function alone(name, row = {}, basis = BASIS, product = {}) {
  const { policy_id, ...own } = rowOf('P', { ...BOOK[name][2], ...row });
  return (await valuing({ ...BOOK[name][0], ...product, basis: 'b' }, basis))(own);
}

describe('the movement', () => {
  test.each(Object.keys(BOOK))('of %s leaves nothing unexplained', (name) => {
    expect(manifest.counts.rejected).toBe(0);
    const { residual, opening } = linesOf(name);
    // A net premium reserve is interpolated by days, and its premiums fall due by months.
    expect(Math.abs(residual)).toBeLessThan(name === 'NET_BONUS' ? 1e-3 * opening : 1);
  });

  test('shows the change in each fund, and no other line holds any of it', () => {
    const changes = ['AS_EXPECTED', 'FALLS', 'NEW', 'SURRENDERS', 'CAME_AND_WENT', 'ILLNESS'].map(
      (name) => linesOf(name).change_in_unit_funds,
    );
    expect(changes).toEqual([Number((EXPECTED.fund - FUND).toFixed(2)), -5_000_000, 700_000, -FUND, 0, 0]);
  });

  test("credits the premium not allocated and the fund's charges, and charges the commission and upkeep", () => {
    expect(linesOf('AS_EXPECTED').net_premiums).toBeCloseTo(EXPECTED.income, 1);
    expect(linesOf('AS_EXPECTED').expenses).toBeCloseTo(-EXPECTED.commission - 120_000, 1);
    expect(linesOf('NEW', 'new_business').net_premiums).toBeCloseTo(NEW.income, 1);
  });

  test('shows what the actual fund does to the non-unit reserve', async () => {
    expect(linesOf('AS_EXPECTED')).toMatchObject({ fund_variance: expect.closeTo(0, 1), alterations: 0 });
    for (const [name, expected] of [
      ['FALLS', EXPECTED],
      ['NEW', NEW],
    ]) {
      const effect =
        (await alone(name)).nonUnitReserve - (await alone(name, { fund_value: expected.fund })).nonUnitReserve;
      expect(Math.abs(effect)).toBeGreaterThan(10_000);
      expect(linesOf(name)).toMatchObject({ fund_variance: expect.closeTo(effect, 1), alterations: 0 });
    }
  });

  test('keeps that apart from the alteration in the period in which a waiver begins', async () => {
    const effect = (await alone('WAIVED_FALLS')).nonUnitReserve - (await alone('WAIVED')).nonUnitReserve;
    expect(Math.abs(effect)).toBeGreaterThan(10_000);
    expect(linesOf('WAIVED_FALLS').fund_variance - linesOf('WAIVED').fund_variance).toBeCloseTo(effect, 1);
    expect(linesOf('WAIVED_FALLS').alterations).toBeCloseTo(linesOf('WAIVED').alterations, 1);
  });

  test('takes a bonus or a premium that is not the expected one as an alteration', async () => {
    for (const name of ['DECLARED', 'STEPPED']) expect(linesOf(name).alterations).toBeCloseTo(0, 1);
    expect(linesOf('PASSED').alterations).toBeCloseTo(
      (await alone('PASSED')).reserve - (await alone('DECLARED')).reserve,
      1,
    );
  });

  test('credits no premium after a waiver or a paid-up status begins', () => {
    // Two instalments before 31 March.
    expect(linesOf('REFUND').net_premiums).toBe(800_000);
    expect(linesOf('WAIVED').net_premiums).toBeLessThan(0);
  });
});

describe('a close with unit funds', () => {
  test('splits each reserve, and gives a fund no past terminal reserve', () => {
    for (const { reserve, unit_reserve, non_unit_reserve } of Object.values(policies))
      expect(Number(unit_reserve) + Number(non_unit_reserve)).toBeCloseTo(Number(reserve), 2);
    expect(policies.FALLS).toMatchObject({ unit_reserve: '15000000.00', terminal_reserve: '' });
    expect(policies.ILLNESS.unit_reserve).toBe('0.00');
  });

  test('applies a product floor to the non-unit reserve alone, in the sensitivities and the run-off too', () => {
    const loss = -Number(policies.POOLED.non_unit_reserve);
    expect(loss).toBeGreaterThan(1e6);
    expect(summary.reserves.filter(({ adjustment }) => adjustment)).toMatchObject([
      { product: 'POOLED', reserve: loss.toFixed(2), non_unit_reserve: loss.toFixed(2), unit_reserve: '0.00' },
    ]);
    expect(ofProduct(summary.sensitivities, 'POOLED').reserves.map(Number)).toEqual([FUND, FUND, FUND]);
    // The fund after a year, for those who have neither died at 45 and 46 nor lapsed.
    const inForce = Number(ofProduct(summary.run_off, 'POOLED').reserves[1]) / plainFund(FUND, 69, 12).fund;
    expect(inForce).toBeGreaterThan(0.94 * (1 - 0.004));
    expect(inForce).toBeLessThan(0.94 * (1 - 0.002));
  });

  test('has cash flows whose present value is the reserve before floors, less the funds', () => {
    const projected = Object.values(policies).filter(({ basis }) => basis !== 'net');
    const nonUnit = projected.reduce((sum, row) => sum + Number(row.unfloored_reserve) - Number(row.unit_reserve), 0);
    expect(summary.cash_flows[0].years.reduce((sum, year) => sum + Number(year.present_value), 0)).toBeCloseTo(
      nonUnit,
      1,
    );
  });

  test('has sensitivities that equal the changed basis or product', async () => {
    const dearer = { ...BASIS, expenses: { timing: 'monthly', per_claim: 300_000, renewal: { per_policy: 180_000 } } };
    const cases = [
      ['ILLNESS', 0, await alone('ILLNESS', {}, dearer)],
      ['ILLNESS', 1, await alone('ILLNESS', {}, BASIS, { incidence: 0.012 })],
      ['HEALTH', 1, await alone('HEALTH', {}, BASIS, { claim_rates: 0.06 })],
      ['FALLS', 2, await alone('FALLS', {}, { ...BASIS, fund_growth: 0.05 })],
      ['FINANCED', 2, await alone('FINANCED', {}, { ...BASIS, floor: 'zero', fund_growth: 0.05 })],
    ];
    for (const [name, place, { reserve }] of cases) {
      expect(Math.abs(reserve - policies[name].reserve)).toBeGreaterThan(1000);
      expect(Number(ofProduct(summary.sensitivities, name).reserves[place])).toBeCloseTo(reserve, 1);
    }
  });

  test('warns of a fund that runs out, a reserve below the surrender value, and arrears past the grace', () => {
    expect(manifest.totals.IDR.overdue_premium).toBe('1200000.00');
    expect(manifest.warnings).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/A fund of RUNS_OUT cannot pay its charges/),
        expect.stringMatching(/On basis pooled, a reserve is below the policy's surrender value/),
        expect.stringMatching(/overdue for longer than grace_days.*\(policy HEALTH/),
      ]),
    );
    expect(manifest.warnings.join()).not.toMatch(/On basis zero/);
  });
});
