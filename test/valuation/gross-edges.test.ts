import { beforeAll, expect, test } from 'vitest';
import { closePolicies, expectAmounts, LAST_AGE, ofProduct, total } from '../support/plain-book.js';
import { monthsGone } from '../support/plain-calendar.js';
import { GROSS, policyOf } from '../support/plain-policies.js';
import { discount, mortalityIn, project } from '../support/plain-projection.js';

const NO_LAPSES = { ...GROSS, lapse: 0 };
const LIFE = { product: { benefit: 'whole_life' }, term: undefined, premium_term: 10 };
const TWO = { sex2: 'F', issue_age2: 60 };
const onLives = (lives, more) => ({ ...LIFE, ...TWO, product: { benefit: 'whole_life', lives }, ...more });
const SINGLE = { product: { benefit: 'term' }, issue_date: '2025-08-10', frequency: 'single' };
const ANNUITY = {
  product: { benefit: 'annuity', surrender_values: [5] },
  term: undefined,
  frequency: 'single',
};

// Each is a name, a policy, and another that must have the same reserves.
const ALIKE = [
  ['nobody lapses after a single premium, with no surrender value', SINGLE, { ...SINGLE, basis: NO_LAPSES }],
  ['nobody lapses from an annuity in payment', ANNUITY, { ...ANNUITY, basis: NO_LAPSES }],
  [
    'last-survivor cover is on the second life alone, once the first is past its table',
    onLives('last_survivor', { issue_age: LAST_AGE - 1 }),
    { ...LIFE, sex: 'F', issue_age: 60 },
  ],
];

// Cash flows are added up by currency, so a currency of its own keeps a policy apart.
const inCurrency = (currency, changes) =>
  policyOf(currency, { ...changes, currency, basis: { ...GROSS, expenses: { ...GROSS.expenses, currency } } });

let run = {};
beforeAll(async () => {
  run = await closePolicies([
    ...ALIKE.flatMap(([, ...pair], at) => pair.map((changes, side) => policyOf(`${at} ${side}`, changes))),
    policyOf('outlived', { ...ANNUITY, issue_age: LAST_AGE - 1 }),
    policyOf('last premium year', { premium_term: 4 }),
    policyOf('first free year', { premium_term: 3 }),
    ...[0, 1_500_000].map((gross_premium, at) =>
      policyOf('pooled', {
        policy_id: `pooled ${at}`,
        product: { benefit: 'term' },
        basis: { ...GROSS, floor: 'product' },
        gross_premium,
      }),
    ),
    ...[0, 1_500_000].map((gross_premium, at) =>
      policyOf('unfloored', { policy_id: `unfloored ${at}`, product: { benefit: 'term' }, gross_premium }),
    ),
    inCurrency('AUD', onLives('last_survivor')),
    inCurrency('CAD', LIFE),
    inCurrency('CHF', { ...LIFE, sex: 'F', issue_age: 60 }),
    inCurrency('EUR', onLives('joint_life')),
  ]);
});

const rowOf = (name) => ofProduct(run.csv('policies.csv'), name);

test.each(ALIKE.map(([name], at) => [name, at]))('%s', (_, at) => {
  const [found, expected] = [0, 1].map((side) => {
    const { terminal_reserve, next_terminal_reserve, reserve } = rowOf(`${at} ${side}`);
    return [terminal_reserve, next_terminal_reserve, reserve].map(Number);
  });
  expect(expected[2]).not.toBe(0);
  expectAmounts(found, expected);
});

test("an annuitant who has outlived the table is held at a year's payments, with a warning", () => {
  expect(rowOf('outlived').reserve).toBe('100000000.00');
  expect(run.manifest.warnings.join()).toMatch(/outlived its mortality table.*policy outlived/);
});

test('the valuation premium is the gross premium until the premium term ends', () => {
  expect(['last premium year', 'first free year'].map((name) => rowOf(name).valuation_premium)).toEqual([
    '8400000.00',
    '0.00',
  ]);
});

test("under a product floor, the run-off lets one policy's profit offset another's loss", () => {
  const [pooled, unfloored] = ['pooled', 'unfloored'].map((name) => ofProduct(run.summary.run_off, name).reserves);
  expect(Number(run.csv('policies.csv').find(({ policy_id }) => policy_id === 'pooled 1').reserve)).toBeLessThan(0);
  expect(Number(unfloored[1])).toBeGreaterThan(0);
  expect(pooled.map(Number)).toEqual(unfloored.map((reserve) => Math.max(0, reserve)));
});

test('the cash flows of last-survivor cover are those of life 1 + life 2 − joint life', () => {
  const [survivor, ...parts] = ['AUD', 'CAD', 'CHF', 'EUR'].map((code) =>
    run.summary.cash_flows.find(({ currency }) => currency === code),
  );
  const signed = (amountOf) => amountOf(parts[0]) + amountOf(parts[1]) - amountOf(parts[2]);
  for (const [at, { year, ...amounts }] of survivor.years.entries()) {
    const expected = Object.keys(amounts).map((name) => [name, signed(({ years }) => Number(years[at]?.[name] ?? 0))]);
    expectAmounts(amounts, Object.fromEntries(expected), { units: 4, label: `year ${year}` });
  }
});

test('the duration of the premiums of last-survivor cover is that of life 1 + life 2 − joint life', () => {
  const today = monthsGone(policyOf(''), '2025-12-31');
  const [first, second] = [LIFE, { ...LIFE, sex: 'F', issue_age: 60 }].map((changes) => policyOf('', changes));
  const premiumsOf = (policy) => project(policy, today).filter(({ line }) => line === 'premiums');
  const living = (policy) => premiumsOf({ ...policy, basis: NO_LAPSES }).map(({ chance }) => chance);
  // The joint life's q is 1 − p₁·p₂, and its deaths too are uniform over each year.
  const jointQ = (t) => 1 - (1 - mortalityIn(first, t)) * (1 - mortalityIn(second, t));
  const jointLiving = (month) => {
    const t = Math.floor(month / 12);
    return (t > 0 ? jointLiving(12 * t - 12) * (1 - jointQ(t - 1)) : 1) * (1 - (month / 12 - t) * jointQ(t));
  };
  const [one, two] = [first, second].map(living);
  const values = premiumsOf(first).map(({ paid, chance }, at) => {
    const either = one[at] + two[at] - jointLiving(paid) / jointLiving(today);
    return { years: (paid - today) / 12, value: (chance / one[at]) * either * discount(first, paid - today) };
  });
  expect(run.summary.cash_flows.find(({ currency }) => currency === 'AUD').duration_of_premiums).toBeCloseTo(
    total(values, ({ years, value }) => years * value) / total(values, ({ value }) => value),
    4,
  );
});
