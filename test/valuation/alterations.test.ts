import { beforeAll, expect, test } from 'vitest';
import { closeTwice, expectAmounts, ofProduct } from '../support/plain-book.js';
import { NET_LEVEL } from '../support/plain-net-premium.js';
import { policyOf } from '../support/plain-policies.js';

const JOINT = { product: { benefit: 'endowment', lives: 'joint_life' }, sex2: 'F', issue_age2: 40 };
const SURVIVOR = { ...JOINT, product: { benefit: 'endowment', lives: 'last_survivor' } };
const NET = { product: { benefit: 'endowment' }, basis: NET_LEVEL };
const REFUND = { ...NET, product: { benefit: 'term', return_of_premium: 'maturity' } };
const HEALTH = { product: { benefit: 'health' }, basis: { method: 'unearned_premium' } };

// A name, what changes between the two portfolios, and the kind of policy if it is not the usual one.
const ALTERED = [
  ['issue date', { issue_date: '2022-06-17' }],
  ['sex', { sex: 'F' }],
  ['issue age', { issue_age: 46 }],
  ['sum assured', { sum_assured: 90_000_000 }],
  ['term', { term: 11 }, { premium_term: 8 }],
  ['premium term', { premium_term: 9 }],
  ['frequency', { frequency: 4 }],
  ['paid-up status', { status: 'paid_up' }],
  ['extra mortality', { extra_mortality: '50%' }],
  ['policy count', { policy_count: 2 }],
  ['second sex', { sex2: 'M' }, JOINT],
  ['second issue age', { issue_age2: 41 }, JOINT],
  ['second extra mortality', { extra_mortality2: '50%' }, JOINT],
  ['deferment', { deferment: 6 }, { product: { benefit: 'annuity' }, deferment: 5, premium_term: 5 }],
  ['loan rate', { loan_rate: '15%' }, { product: { benefit: 'credit_life', loan_rate: 0.1 } }],
  ['premium on a gross premium basis', { gross_premium: 9_000_000 }],
  ['premium that is returned', { gross_premium: 9_000_000 }, REFUND],
  ['premium that is unearned', { gross_premium: 9_000_000 }, HEALTH],
];
const UNALTERED = [
  ['premium on a net level basis', { gross_premium: 9_000_000 }, NET],
  ['ceded share', { ceded_share: '30%' }],
];
const FIRST_DEATH = ['first death', { first_death: 1 }, SURVIVOR];

// Each policy has a twin that does not change, whose reserve is therefore the one on the old terms.
const CASES = [...ALTERED, ...UNALTERED, FIRST_DEATH];
const twins = CASES.map(([name, , kind]) => policyOf(`${name} twin`, kind));

let run = {};
beforeAll(async () => {
  run = await closeTwice(
    [
      ...twins,
      ...CASES.map(([name, , kind]) => policyOf(name, kind)),
      policyOf('old product', { policy_id: 'moved' }),
      policyOf('currency', NET),
    ],
    [
      ...twins,
      ...CASES.map(([name, change, kind]) => policyOf(name, { ...kind, ...change })),
      policyOf('new product', { policy_id: 'moved' }),
      policyOf('currency', { ...NET, currency: 'USD' }),
    ],
  );
});

const linesOf = (name) => ofProduct(run.summary.movement, name).reserve;
const reserveOf = (name) => Number(ofProduct(run.csv('policies.csv'), name).reserve);

function expectStep(name, line) {
  const [twin, closing] = [linesOf(`${name} twin`), reserveOf(name)];
  const step = closing - reserveOf(`${name} twin`);
  expect(Math.abs(step)).toBeGreaterThan(1);
  expectAmounts(linesOf(name), { ...twin, [line]: step, closing });
}

test.each(ALTERED)('a changed %s is an alteration, and moves no other line', (name) => {
  expectStep(name, 'alterations');
});

test.each(UNALTERED)('a changed %s is no alteration', (name) => {
  expect(linesOf(name)).toEqual({ ...linesOf(`${name} twin`), alterations: '0.00' });
});

test('a first death counts under death', () => {
  expectStep('first death', 'released_by_death');
});

test('a changed product takes the policy out of one product and into the other', () => {
  const reserve = reserveOf('new product');
  expectAmounts(linesOf('new product'), { alterations: reserve, closing: reserve });
  expectAmounts(linesOf('old product'), { ...linesOf('sex twin'), alterations: -reserve, closing: 0 });
  const counted = (name) => ofProduct(run.summary.movement, name).policies.alterations;
  expect([counted('old product'), counted('new product')]).toEqual(['-1', '1']);
});

test('a changed currency takes the policy out of one currency and into the other', () => {
  const lines = run.summary.movement.filter(({ product }) => product === 'currency');
  const steps = Object.fromEntries(lines.map(({ currency, reserve }) => [currency, Number(reserve.alterations)]));
  expect(steps).toEqual({ IDR: -reserveOf('currency'), USD: reserveOf('currency') });
});
