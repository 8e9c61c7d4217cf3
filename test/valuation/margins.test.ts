import { beforeAll, expect, test } from 'vitest';
import { closePolicies, expectAmounts, ofProduct } from '../support/plain-book.js';
import { monthsGone } from '../support/plain-calendar.js';
import { GROSS, policyOf } from '../support/plain-policies.js';
import { grossReserve } from '../support/plain-projection.js';

// Each kind of cover, with what a mortality margin of 10% does to its table.
const COVERS = [
  ['death cover', 1.1, { product: { benefit: 'term' }, gross_premium: 700_000 }],
  ['endowment', 1.1, {}],
  ['pure endowment', 0.9, { product: { benefit: 'pure_endowment' } }],
  ['annuity', 0.9, { product: { benefit: 'annuity' }, sum_assured: 12_000_000, term: undefined, deferment: 10 }],
];

const EXPENSES_A_TENTH_HIGHER = {
  first_year: { per_policy: 330_000, of_sum_assured: 0.0022, of_premium: 0.385 },
  renewal: { per_policy: 55_000, of_sum_assured: 0.00011, of_premium: 0.033 },
  per_claim: 990_000,
};

// The policies are in their first year, so that first-year commission is still to come.
const CASES = COVERS.flatMap(([cover, mortality_multiplier, terms]) =>
  [
    ['mortality', 0.1, { mortality_multiplier }],
    ['lapse', 0.25, { lapse: [0.1875, 0.1, 0.05] }],
    ['lapse', -0.25, { lapse: [0.1125, 0.06, 0.03] }],
    ['expenses', 0.1, { expenses: EXPENSES_A_TENTH_HIGHER }],
    ['interest', 0.01, { interest: 0.04 }],
  ].map(([margin, size, adverse]) => {
    const basis = { ...GROSS, margins: { [margin]: size } };
    const policy = policyOf(`${cover} with ${margin} ${size}`, { ...terms, basis, issue_date: '2025-08-12' });
    return [policy.name, policy, adverse];
  }),
);

let rows = [];
beforeAll(async () => {
  rows = (await closePolicies(CASES.map(([, policy]) => policy))).csv('policies.csv');
});

test.each(CASES)('%s is valued as if that one assumption were changed', (name, policy, adverse) => {
  const reserveOn = (basis) => grossReserve({ ...policy, basis }, monthsGone(policy, '2025-12-31'));
  const [best, loaded] = [reserveOn(GROSS), reserveOn({ ...GROSS, ...adverse })];
  const { reserve, best_estimate, margin } = ofProduct(rows, name);
  expectAmounts({ reserve, best_estimate, margin }, { reserve: loaded, best_estimate: best, margin: loaded - best });
});

test.each(COVERS)('a mortality margin raises the reserve of %s', (cover) => {
  expect(Number(ofProduct(rows, `${cover} with mortality 0.1`).margin)).toBeGreaterThan(0);
});
